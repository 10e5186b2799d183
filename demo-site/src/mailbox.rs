//! Shows every visitor the mail that the server would have sent. A real service must not do this.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use axum::{Json, Router, routing::get};

const SHOWN: usize = 20;

pub(crate) fn router(folder: PathBuf) -> Router {
    Router::new().route("/api/mailbox", get(async move || Json(read(&folder).unwrap_or_default())))
}

/// Returns the recipient, subject and text of the latest messages.
fn read(folder: &Path) -> io::Result<Vec<[String; 3]>> {
    let mut files: Vec<_> = folder.read_dir()?.flatten().map(|entry| entry.path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "eml"));
    files.sort();
    let latest = files.iter().rev().take(SHOWN).map(|path| {
        let mail = fs::read_to_string(path)?;
        let (head, text) = mail.split_once("\r\n\r\n").unwrap_or_default();
        let header =
            |name| head.lines().find_map(|line| line.strip_prefix(name)).unwrap_or_default();
        Ok([header("To: "), header("Subject: "), text].map(str::to_owned))
    });
    latest.collect()
}
