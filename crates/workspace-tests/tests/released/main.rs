//! A program written against commit 46e9465 must keep compiling.
//!
//! Each module imports every public path of one crate of that release, and states its constants,
//! variants, fields and functions with their types. The macros turn those into code that is compiled
//! and never run. Where a function is generic, one type that it accepted stands for all.
//! Do not edit the lists to make this compile: restore the old path in the crate's `deprecated.rs`.
#![cfg(test)]
#![allow(deprecated, unused_imports, dead_code, unused_parens)]
#![allow(clippy::let_unit_value, clippy::type_complexity, clippy::unit_arg)]

/// A value of any type, for code that is never run.
fn any<T>() -> T {
    unreachable!()
}

macro_rules! constants {
    ($($($path:ident)::+: $type:ty;)*) => {
        fn constants() {
            $(let _: $type = $($path)::+;)*
        }
    };
}

/// Imports the variants, which a type alias for their enum would not allow.
macro_rules! variants {
    ($($($path:ident)::+: $($variant:ident),*;)*) => {
        $(const _: () = {
            use $($path)::+::{$($variant as _),*};
        };)*
    };
}

macro_rules! fields {
    ($($owner:ty { $($field:tt: $type:ty),* })*) => {
        fn fields() {
            $($(let _: &$type = &crate::any::<&$owner>().$field;)*)*
        }
    };
}

macro_rules! functions {
    ($($($path:ident)::+($($argument:ty),*) -> $result:ty;)*) => {
        fn functions() {
            $(let _result: $result = $($path)::+($(crate::any::<$argument>()),*);)*
        }
    };
}

macro_rules! async_functions {
    ($($($path:ident)::+($($argument:ty),*) -> $result:ty;)*) => {
        async fn async_functions() {
            $(let _: $result = $($path)::+($(crate::any::<$argument>()),*).await;)*
        }
    };
}

mod grader;
mod problem;
mod rules;
mod runner;
mod sandbox;
mod server;
mod store;
mod wrappers;
