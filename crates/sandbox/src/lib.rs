//! Runs one program under limits, without root.
