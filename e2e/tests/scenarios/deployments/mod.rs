//! What a deployed server meets: full disks, silent peers, abusive clients and mistyped settings.

#![cfg(target_os = "linux")]

mod clients;
mod clock;
mod disk;
mod doctor;
mod mail_servers;
mod postgres;
mod settings;
mod silence;
mod writes;

use std::path::Path;

use crate::harness::Program;

async fn output(folder: &Path, line: &str, status: i32) -> String {
    Program::start(folder, line).exits(status).await
}

#[track_caller]
fn has(text: &str, words: &str) {
    assert!(text.contains(words), "expected {words:?} in:\n{text}");
}
