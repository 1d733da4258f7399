//! An event folder and its SQLite database.
