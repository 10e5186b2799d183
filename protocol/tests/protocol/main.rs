//! The protocol's rules, without any I/O.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod links;
mod paths;
mod roles;
mod state_machine;
mod stored_form;
mod values;
mod webidentity;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
