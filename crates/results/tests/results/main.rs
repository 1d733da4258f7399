//! A contest's exports and reports, from a real store.
#![cfg(test)]

mod contest;
mod exports;
mod mirror;
mod replay;
mod reports;
