//! A program's handles to a panel's variables. They are cheap to clone, and work from any thread.

use super::driver::Shared;
use super::store::Store;
use crate::Text;
use std::fmt;
use std::sync::Arc;
use std::vec::Vec;

#[derive(Clone)]
pub(super) struct Handle {
    pub(super) shared: Arc<Shared>,
    pub(super) address: u32,
}

impl Handle {
    fn with<T>(&self, work: impl FnOnce(&mut Store, u32) -> T) -> T {
        work(&mut self.shared.lock().store, self.address)
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#08X}", self.address)
    }
}

/// A panel's number, in the units that its element shows. A value is rounded, and clamped if it does not fit.
#[derive(Clone, Debug)]
pub struct Number(pub(super) Handle);

impl Number {
    /// NaN leaves the number as it is, unless it is a float.
    pub fn set(&self, value: impl Into<f64>) {
        self.0.with(|store, address| store.set_real(address, value.into()));
    }

    /// For integers that an `f64` cannot hold exactly.
    pub fn set_integer(&self, value: impl Into<i128>) {
        self.0.with(|store, address| store.set_integer(address, value.into()));
    }

    /// It is 0 until it [has a value](Self::has_value).
    pub fn get(&self) -> f64 {
        self.0.with(|store, address| store.real(address))
    }

    /// The value, rounded.
    pub fn get_integer(&self) -> i128 {
        self.0.with(|store, address| store.integer(address))
    }

    /// Whether you have set it, or the panel has read it from the display.
    pub fn has_value(&self) -> bool {
        self.0.with(|store, address| store.has_value(address))
    }
}

/// A panel's text, in the display's code page.
#[derive(Clone, Debug)]
pub struct TextVariable(pub(super) Handle);

impl TextVariable {
    /// A text is cut at a NUL. One that is too long is cut too, and never inside a two-byte character.
    pub fn set<'a>(&self, text: impl Into<Text<'a>>) {
        self.0.with(|store, address| store.set_text(address, text.into().as_bytes()));
    }

    /// It is empty until it [has a value](Self::has_value).
    pub fn get(&self) -> Vec<u8> {
        self.0.with(|store, address| store.text(address))
    }

    /// Whether you have set it, or the panel has read it from the display.
    pub fn has_value(&self) -> bool {
        self.0.with(|store, address| store.has_value(address))
    }
}

/// A panel's graph.
#[derive(Clone, Debug)]
pub struct Graph(pub(super) Handle);

impl Graph {
    /// Scrolls the graph by one point. The value is rounded and clamped to 16 bits, and NaN is left out.
    pub fn add(&self, value: impl Into<f64>) {
        self.0.with(|store, address| store.add_point(address, value.into()));
    }
}
