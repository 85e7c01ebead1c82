//! What the suites and the fuzz targets share.
#![allow(missing_docs, reason = "test support")]

pub mod cases;
pub mod invariants;
pub mod items;
pub mod panel;
pub mod scripted;
pub mod soak;
pub mod vectors;
pub mod wire;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
mod manual {}

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::path::{Path, PathBuf};

/// The top of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in a folder").to_owned()
}

/// Runs a property on the same cases every time. `TOPWAY_TEST_SEED` picks others.
pub fn check<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let seed =
        std::env::var("TOPWAY_TEST_SEED").map_or(0xAA_CC33_C33C, |seed| seed.parse().expect("the seed is a number"));
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 500,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}
