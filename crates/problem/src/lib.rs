//! Deprecated: the paths of the problem model and the package readers as one crate.
//!
//! The code is in `podium_problem_core` and `podium_formats`. The readers import the model, so
//! only a crate above both can offer the two under one name.

pub use podium_problem_core::*;

#[deprecated(note = "use podium_formats::export")]
pub mod export {
    pub use podium_formats::export::*;
}

#[deprecated(note = "use podium_formats::readers")]
pub mod formats {
    pub use podium_formats::readers::*;
}

#[deprecated(note = "use podium_formats::package")]
pub mod package {
    pub use podium_formats::package::*;
}

#[deprecated(note = "use podium_formats::statement")]
pub mod statement {
    pub use podium_formats::statement::*;
    pub use podium_problem_core::Markup;
}

#[deprecated(note = "use podium_formats::text")]
pub mod text {
    pub use podium_formats::text::*;
}
