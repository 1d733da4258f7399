//! Tells the build script of `podium-sandbox` where this package is, since Cargo may have put it in
//! a Git checkout or a vendor folder.

fn main() {
    let folder = std::env::var("CARGO_MANIFEST_DIR").expect("the package's path is valid UTF-8");
    println!("cargo::metadata=folder={folder}");
    println!("cargo::rerun-if-changed=build.rs");
}
