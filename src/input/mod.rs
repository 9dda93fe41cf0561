//! From a file to a checked value, with every error placed. Knows no model.

mod document;
mod instance;
pub(crate) mod schema;
mod suggest;
pub(crate) mod text;

pub(crate) use document::{Document, Problems};
pub(crate) use instance::Described;
pub use instance::Instance;
pub(crate) use suggest::suggest;

/// The version of every stored format that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u64 = 1;
