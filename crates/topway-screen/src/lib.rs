//! Draws the pages of an editor project, for the browser, for screenshots and for tests.
//!
//! The module's [`State`] and the project make a [`Scene`], which is a short list of shapes. A [`Painter`] turns a scene
//! into an [`Image`]. The same scene always gives the same pixels.
//!
//! This crate is internal. Its API may change in any release, except for [`Image`], which `topway-sim` exports.

#![forbid(unsafe_code)]

mod canvas;
mod compose;
pub mod demo;
pub mod dial;
mod dialog;
mod figures;
mod format;
mod image;
mod painter;
mod pictures;
mod problems;
mod ruler;
mod scene;
mod text;

pub use compose::{DateTime, Pressing, State, TextColors, is_enabled};
pub use dialog::Dialog;
pub use image::{Image, Mismatch};
pub use painter::Painter;
pub use ruler::Ruler;
pub use scene::{Outline, Scene, full_backlight};
