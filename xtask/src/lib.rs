//! The project's own chores.
#![allow(missing_docs, reason = "only its command and its tests use it")]

pub mod abi;
pub mod api;
mod code_pages;
pub mod committed;
pub mod dist;
mod header;

use std::path::{Path, PathBuf};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The top of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in a folder").to_owned()
}
