//! The browser API, called from Rust.

use js_sys::{JSON, Promise, Reflect};
use serde::Deserialize;
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Crosslogin, catch)]
    fn get(options: &JsValue) -> Result<Promise, JsValue>;
    #[wasm_bindgen(js_namespace = Crosslogin, js_name = resume, catch)]
    fn resume_login() -> Result<Promise, JsValue>;
}

/// What happens once the login has succeeded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    /// Refresh mode, with a return path that this page names.
    PagePath,
    /// Refresh mode, with the server's return path.
    ServerPath,
    /// SPA mode.
    Token,
}

#[derive(Deserialize)]
pub(crate) struct Credential {
    pub(crate) token: String,
    pub(crate) account: Account,
}

#[derive(Clone, PartialEq, Deserialize)]
pub(crate) struct Account {
    pub(crate) name: String,
}

/// Opens the dialog at once, while the click's user activation lasts. Only SPA mode gives a
/// credential.
pub(crate) fn log_in(
    ending: Ending,
    manual: bool,
) -> impl Future<Output = Result<Option<Credential>, String>> {
    let finish = match ending {
        Ending::PagePath => {
            json!({"mode": "navigate", "success": "/notes", "failure": "/login?failed"})
        }
        Ending::ServerPath => json!({"mode": "navigate"}),
        Ending::Token => json!({"mode": "resume"}),
    };
    let options = json!({"crossDevice": {
        "login": "/crosslogin/login",
        "claim": "/crosslogin/claim",
        "approve": "/crosslogin/approve",
        "finalize": "/crosslogin/finalize",
        "name": "Jotter",
        "advance": if manual { "manual" } else { "auto" },
        "finish": finish,
    }});
    let started = JSON::parse(&options.to_string()).and_then(|options| get(&options));
    credential(started)
}

/// Finishes an SPA login for which a browser with one window had to leave this page.
pub(crate) async fn resume() -> Option<Credential> {
    credential(resume_login()).await.ok()?
}

async fn credential(call: Result<Promise, JsValue>) -> Result<Option<Credential>, String> {
    let credential = JsFuture::from(call.map_err(message)?).await;
    let json = JSON::stringify(&credential.map_err(message)?).map_err(message)?;
    serde_json::from_str(&String::from(json)).map_err(|error| error.to_string())
}

fn message(error: JsValue) -> String {
    let message = Reflect::get(&error, &"message".into()).ok();
    message.and_then(|message| message.as_string()).unwrap_or_default()
}
