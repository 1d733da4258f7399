//! Languages, compiling and the doctor, with the real toolchains in the real sandbox.

mod bench;
mod cache;
mod compiling;
mod doctor;
mod settings;
mod sources;
mod table;
