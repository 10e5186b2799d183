//! What a deployed server meets: full disks, silent peers, abusive clients and mistyped settings.

#![cfg(target_os = "linux")]

mod clients;
mod clock;
mod disk;
mod doctor;
mod in_process;
mod mail;
mod pkcs11;
mod postgres;
mod settings;
mod silence;

use std::path::Path;

use serde_json::{Value, json};

use crate::harness::Program;

async fn output(folder: &Path, line: &str, status: i32) -> String {
    Program::start(folder, line).exits(status).await
}

#[track_caller]
fn has(text: &str, words: &str) {
    assert!(text.contains(words), "expected {words:?} in:\n{text}");
}

fn password(name: &str, password: &str) -> Value {
    json!({"method": "password", "name": name, "password": password})
}
