//! Reads and writes problem packages.
//!
//! A [`package::Package`] is a tree of files. One of the [`readers`] turns it into the problem
//! model; past that point no format is known. [`export`] writes a problem as a package,
//! [`statement`] renders statements, and [`text`] decodes the text files that users bring.

pub mod export;
pub mod package;
mod pattern;
pub mod readers;
pub mod statement;
pub mod text;
