//! Black-box testing of a Crosslogin server: hand-written requests, and the scenarios that any
//! server must pass. The end-to-end tests, the conformance command and the benchmark share them.

#![allow(missing_docs, reason = "test support, used in this package alone")]
#![allow(clippy::unwrap_used, reason = "a panic is how a scenario fails")]

pub mod conformance;
mod key;
mod login;
mod new_tab;
mod password;
mod reply;
mod service;

use std::time::Duration;

pub use self::{
    key::{Holder, Key},
    login::{RawLogin, merged},
    new_tab::NewTab,
    password::Password,
    reply::Reply,
    service::Service,
};

pub fn fresh_bytes() -> [u8; 32] {
    rand::RngExt::random(&mut crosslogin_sim_kit::rng())
}

/// Returns two digits that differ from `digits`.
pub fn wrong(digits: &str) -> String {
    format!("{:02}", (digits.parse::<u8>().unwrap() + 1) % 100)
}

/// Turns a hang into a failure. No scenario depends on this limit to pass.
pub async fn soon<T>(what: &str, future: impl Future<Output = T>) -> T {
    let outcome = tokio::time::timeout(Duration::from_secs(60), future).await;
    outcome.unwrap_or_else(|_| panic!("expected {what} within a minute, got nothing"))
}

/// Runs the futures concurrently, and returns their results in order.
pub async fn race<T: Send + 'static>(
    futures: impl IntoIterator<Item = impl Future<Output = T> + Send + 'static>,
) -> Vec<T> {
    let tasks: Vec<_> = futures.into_iter().map(tokio::spawn).collect();
    let mut results = Vec::new();
    for task in tasks {
        let outcome = soon("a racer", task).await;
        results.push(outcome.unwrap_or_else(|error| std::panic::resume_unwind(error.into_panic())));
    }
    results
}
