//! What the routes call to get work done while an event runs.
//!
//! A service holds only the parts that it needs, knows nothing of HTTP, and fails with a `Refusal`.
//! A change that is a single action needs no service: its route writes it to the store.

pub mod intake;
pub mod judged_test;
pub mod languages;
pub mod printing;
pub mod problems;
pub mod rulings;
pub mod settings;
pub mod similarity;
pub mod sources;
pub mod tasks;
pub mod trials;
