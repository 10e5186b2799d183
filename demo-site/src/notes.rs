//! The protected API: each account's notes, kept in memory.

use std::{collections::HashMap, sync::Arc};

use axum::{
    Extension, Json, Router,
    http::{StatusCode, header},
    response::IntoResponse,
    routing::get,
};
use crosslogin_server::{Crosslogin, LoggedIn, WebIdentityUser};
use tokio::sync::Mutex;

const MAX_LENGTH: usize = 280;
const MAX_NOTES: usize = 100;

/// The notes of each account, by account id.
type Notes = Arc<Mutex<HashMap<String, Vec<String>>>>;

pub(crate) fn router(crosslogin: Crosslogin) -> Router {
    Router::new()
        .route("/api/notes", get(list).post(add))
        .route("/api/whoami", get(whoami))
        .layer(Extension(Notes::default()))
        .with_state(crosslogin)
}

async fn list(
    LoggedIn(account): LoggedIn,
    Extension(notes): Extension<Notes>,
) -> impl IntoResponse {
    let own = notes.lock().await.get(&account.id).cloned();
    ([(header::CACHE_CONTROL, "no-store")], Json(own.unwrap_or_default()))
}

async fn add(
    LoggedIn(account): LoggedIn,
    Extension(notes): Extension<Notes>,
    Json(note): Json<String>,
) -> Result<Json<Vec<String>>, (StatusCode, String)> {
    let refuse = |reason| Err((StatusCode::BAD_REQUEST, reason));
    let note = note.trim();
    if note.is_empty() || note.chars().count() > MAX_LENGTH {
        return refuse(format!("A note has 1 to {MAX_LENGTH} characters."));
    }
    let mut notes = notes.lock().await;
    let own = notes.entry(account.id).or_default();
    if own.len() == MAX_NOTES {
        return refuse(format!("The demo keeps {MAX_NOTES} notes for an account."));
    }
    own.push(note.to_owned());
    Ok(Json(own.clone()))
}

/// Authenticates by WebIdentity, without a session. Try
/// `app-sim webidentity get http://localhost:8080/api/whoami`.
async fn whoami(user: WebIdentityUser) -> impl IntoResponse {
    let greeting = format!("You are {}.", user.uid());
    (user, greeting)
}
