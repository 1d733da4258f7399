//! Packs the same files as a folder, a zip, a tar or a tar.gz, even under names that other tools
//! refuse to write.

use std::fs::{self, File};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;

/// Paths with their contents. Content that starts with `-> ` makes a symbolic link.
pub type FileList<'a> = [(&'a str, &'a str)];

pub fn folder(parent: &Path, files: &FileList) -> PathBuf {
    let root = parent.join("task");
    for (name, content) in files {
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        match content.strip_prefix("-> ") {
            Some(target) => std::os::unix::fs::symlink(target, path).unwrap(),
            None => fs::write(path, content).unwrap(),
        }
    }
    root
}

pub fn zip_bytes(files: &FileList) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default();
    for (name, content) in files {
        if let Some(target) = content.strip_prefix("-> ") {
            writer.add_symlink(*name, target, options).unwrap();
        } else {
            writer.start_file(*name, options).unwrap();
            writer.write_all(content.as_bytes()).unwrap();
        }
    }
    writer.finish().unwrap().into_inner()
}

pub fn zip(parent: &Path, files: &FileList) -> PathBuf {
    let path = parent.join("task.zip");
    fs::write(&path, zip_bytes(files)).unwrap();
    path
}

fn write_tar(sink: impl Write, files: &FileList) {
    let mut builder = tar::Builder::new(sink);
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        let mut data = content.as_bytes();
        if let Some(target) = content.strip_prefix("-> ") {
            header.set_entry_type(tar::EntryType::Symlink);
            header.set_link_name_literal(target).unwrap();
            data = b"";
        }
        header.set_size(data.len() as u64);
        header.set_cksum();
        builder.append(&header, data).unwrap();
    }
    builder.finish().unwrap();
}

pub fn tar(parent: &Path, files: &FileList) -> PathBuf {
    let path = parent.join("task.tar");
    write_tar(File::create(&path).unwrap(), files);
    path
}

pub fn tar_gz(parent: &Path, files: &FileList) -> PathBuf {
    let path = parent.join("task.tar.gz");
    let file = File::create(&path).unwrap();
    write_tar(GzEncoder::new(file, Compression::fast()), files);
    path
}

pub type Packer = fn(&Path, &FileList) -> PathBuf;
pub const ARCHIVES: [Packer; 3] = [zip, tar, tar_gz];
pub const ALL: [Packer; 4] = [folder, zip, tar, tar_gz];
