//! What follows a contest, from a real store.
#![cfg(test)]

mod contest;
mod exports;
mod replay;
mod reports;
