//! Storing, reading and moving blobs in real folders.

use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use bytesize::ByteSize;
use podium_problem_core::{BlobId, BlobStore, Scrutiny};

use crate::blob;

fn files_in(folder: &Path) -> usize {
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    paths
        .map(|path| if path.is_dir() { files_in(&path) } else { 1 })
        .sum()
}

#[test]
fn an_id_is_the_blake3_hash_in_text_json_and_the_path() {
    let empty = "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262";
    let id = BlobId::default();
    assert_eq!(id.to_string(), empty);
    assert_eq!(empty.parse::<BlobId>().unwrap(), id);
    assert_eq!(serde_json::to_value(id).unwrap(), empty);
    let path = BlobStore::temporary().unwrap().path(id);
    assert!(path.ends_with(format!("af/{}", &empty[2..])), "{path:?}");
    for invalid in ["", &empty[1..], &empty.replace('a', "/")] {
        assert!(invalid.parse::<BlobId>().is_err(), "{invalid}");
    }
}

#[test]
fn equal_content_is_stored_once_and_read_after_reopening() {
    let folder = tempfile::tempdir().unwrap();
    // Longer than the buffer that `put` copies through.
    let content = "0123456789".repeat(20_000);
    let store = BlobStore::open(folder.path()).unwrap();
    let id = store.put(content.as_bytes()).unwrap();
    assert_eq!(id, blob(&content));
    assert_eq!(store.put_bytes(content.as_bytes()).unwrap(), id);
    assert_eq!(files_in(folder.path()), 1);
    drop(store);

    let store = BlobStore::open(folder.path()).unwrap();
    assert!(store.read(id).unwrap() == content.as_bytes());
    assert_eq!(store.read_start(id, ByteSize(3)).unwrap(), b"012");
    assert_eq!(store.size(id).unwrap(), ByteSize(200_000));
}

#[test]
fn a_missing_blob_is_an_error_that_names_its_path() {
    let (store, id) = (BlobStore::temporary().unwrap(), blob("absent"));
    assert!(!store.contains(id));
    let error = store.read(id).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFound);
    assert!(error.to_string().contains(store.path(id).to_str().unwrap()));
}

#[test]
fn a_stream_that_fails_leaves_no_file() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::ConnectionReset.into())
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let store = BlobStore::open(folder.path()).unwrap();
    let error = store.put(b"start".chain(Broken)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ConnectionReset);
    assert_eq!(files_in(folder.path()), 0);
}

#[test]
fn storing_or_adopting_a_blob_again_repairs_a_damaged_copy() {
    let store = BlobStore::temporary().unwrap();
    let id = store.put_bytes(b"whole").unwrap();
    fs::write(store.path(id), "who").unwrap();
    store.put_bytes(b"whole").unwrap();
    assert_eq!(store.read(id).unwrap(), b"whole");

    fs::write(store.path(id), "who").unwrap();
    let staging = store.staging().unwrap();
    staging.put_bytes(b"whole").unwrap();
    store.adopt(&staging, [id]).unwrap();
    assert_eq!(store.read(id).unwrap(), b"whole");
}

#[test]
fn only_adopted_blobs_outlive_a_staging_store() {
    let folder = tempfile::tempdir().unwrap();
    let store = BlobStore::open(folder.path()).unwrap();
    let staging = store.staging().unwrap();
    // Enough blobs that several threads sync them.
    let adopted = Vec::from_iter((0..20).map(|byte| staging.put_bytes(&[byte]).unwrap()));
    let unused = staging.put_bytes(b"unused").unwrap();
    store.adopt(&staging, adopted.clone()).unwrap();
    assert!(store.adopt(&staging, [blob("absent")]).is_err());
    drop(staging);
    assert!(adopted.iter().all(|id| store.contains(*id)));
    assert!(!store.contains(unused));
    assert_eq!(files_in(folder.path()), adopted.len());
}

#[test]
fn a_temporary_store_is_removed_with_its_last_clone() {
    let store = BlobStore::temporary().unwrap();
    let path = store.path(store.put_bytes(b"content").unwrap());
    let clone = store.clone();
    drop(store);
    assert!(path.exists());
    drop(clone);
    assert!(!path.exists());
}

#[test]
fn sweeping_removes_half_written_files_and_keeps_blobs() {
    let folder = tempfile::tempdir().unwrap();
    let store = BlobStore::open(folder.path()).unwrap();
    let id = store.put_bytes(b"whole").unwrap();
    fs::write(folder.path().join("incoming/half"), "ha").unwrap();
    store.sweep().unwrap();
    assert_eq!(files_in(folder.path()), 1);
    assert!(store.contains(id));
    store.put_bytes(b"more").unwrap();
}

#[test]
fn no_way_of_reading_gives_a_damaged_blob() {
    let mishaps: [fn(&Path) -> io::Result<()>; 3] = [
        |path| fs::write(path, "wholf"),
        |path| fs::write(path, ""),
        |path| fs::remove_file(path),
    ];
    for mishap in mishaps {
        let store = BlobStore::temporary().unwrap();
        let id = store.put_bytes(b"whole").unwrap();
        store.check(id, Scrutiny::Routine).unwrap();
        assert!(store.is_known_intact(id));
        mishap(&store.path(id)).unwrap();
        assert!(!store.is_known_intact(id));
        let errors = [
            store.check(id, Scrutiny::Routine).unwrap_err(),
            store.file(id).unwrap_err(),
            store.read(id).unwrap_err(),
            store.read_start(id, ByteSize(1)).unwrap_err(),
        ];
        assert_eq!(errors.map(|it| it.damaged()), [Some(id); 4]);
        assert_eq!(store.damaged(), [id]);
    }
}

#[test]
fn only_a_copy_with_the_right_hash_mends_a_blob_even_if_the_whole_folder_is_gone() {
    let folder = tempfile::tempdir().unwrap();
    let store = BlobStore::open(folder.path().join("blobs")).unwrap();
    let id = store.put_bytes(b"whole").unwrap();
    fs::remove_dir_all(folder.path().join("blobs")).unwrap();
    store.read(id).unwrap_err();

    assert!(!store.mend(id, &b"other"[..]).unwrap());
    assert_eq!((files_in(folder.path()), store.damaged()), (0, vec![id]));
    assert!(store.mend(id, &b"whole"[..]).unwrap());
    assert_eq!(store.read(id).unwrap(), b"whole");
    assert_eq!(store.damaged(), []);
}

#[test]
fn work_is_confirmed_only_if_its_blobs_were_intact_throughout() {
    let store = BlobStore::temporary().unwrap();
    let [used, unused] = [b"used", b"idle"].map(|it| store.put_bytes(it).unwrap());
    fs::write(store.path(unused), "").unwrap();
    let work = store.noting_uses();
    let path = work.path(used);
    assert!(work.confirm_uses(Scrutiny::Routine).unwrap());

    fs::write(&path, "user").unwrap();
    let error = work.confirm_uses(Scrutiny::Routine).unwrap_err();
    assert_eq!(error.damaged(), Some(used));
    fs::write(&path, "used").unwrap();
    assert!(!work.confirm_uses(Scrutiny::Routine).unwrap());
    assert_eq!(store.damaged(), []);
}
