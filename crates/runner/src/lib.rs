//! Compiles, runs and checks submissions.
