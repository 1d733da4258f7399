//! The problem model, the blob store and the package readers.
