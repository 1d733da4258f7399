//! Reads and writes problem packages.
//!
//! A [`package::Package`] is a folder or an archive, seen as a tree of files. One of the
//! [`readers`] turns a package into the problem model, which knows nothing of formats. A reader
//! stores files through a [`loader::PackageLoader`], and has generators and solutions run by an
//! [`executor::ProgramExecutor`], which the runner implements.
//!
//! [`contests`] finds the packages in a folder or an archive, and reads what a whole contest says
//! about them.
//!
//! [`export`] writes a problem as a package, [`statement`] renders statements as HTML, and
//! [`text`] decodes text files in any encoding. `libinteractive` generates the glue code of
//! omegaUp's interactive problems.

mod answers;
pub mod contests;
mod deprecated;
mod draft;
mod error;
pub mod executor;
pub mod export;
mod libinteractive;
pub mod loader;
mod message;
pub mod package;
mod pairing;
mod pattern;
pub mod readers;
mod settings;
mod source_files;
pub mod statement;
pub mod subtasks;
pub mod text;
mod unused;
