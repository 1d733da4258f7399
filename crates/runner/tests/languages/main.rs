//! Languages, compiling and the doctor, with the real toolchains in the real sandbox.
#![allow(clippy::unwrap_used)]

mod bench;
mod cache;
mod compiling;
mod doctor;
mod settings;
mod sources;
mod table;
