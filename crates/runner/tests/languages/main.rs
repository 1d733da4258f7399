//! Languages, compiling and the doctor, with the real toolchains in the real sandbox.
#![allow(clippy::unwrap_used)]

mod cache;
mod compiling;
mod doctor;
mod habits;
mod harness;
mod headers;
mod proofs;
mod rows;
mod settings;
mod sources;
mod table;
