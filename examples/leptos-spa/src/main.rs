//! A login in SPA mode, from Leptos.

use gloo_net::http::Request;
use js_sys::{JSON, Promise, Reflect};
use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Crosslogin)]
    fn get(options: &JsValue) -> Promise;
    #[wasm_bindgen(js_namespace = Crosslogin)]
    fn resume() -> Promise;
}

const OPTIONS: &str = r#"{"crossDevice": {
    "login": "/crosslogin/login", "claim": "/crosslogin/claim",
    "approve": "/crosslogin/approve", "finalize": "/crosslogin/finalize",
    "finish": {"mode": "resume"}
}}"#;

async fn greeting(login: Promise) -> Option<String> {
    let credential = JsFuture::from(login).await.ok()?;
    let token = Reflect::get(&credential, &"token".into()).ok()?.as_string()?;
    let request = Request::get("/api/hello").header("authorization", &format!("Bearer {token}"));
    request.send().await.ok()?.text().await.ok()
}

fn main() {
    mount_to_body(|| {
        let message = RwSignal::new(String::new());
        // A TV with one window may leave this page during a login, and come back to finish it.
        spawn_local(async move { message.set(greeting(resume()).await.unwrap_or_default()) });
        let log_in = move |_| {
            // Call this outside the task: the browser opens a pop-up only during the click.
            let login = get(&JSON::parse(OPTIONS).unwrap_or_default());
            spawn_local(async move {
                message.set(greeting(login).await.unwrap_or("The login did not finish.".into()));
            });
        };
        view! { <button on:click=log_in>"Log in"</button> <p>{message}</p> }
    });
}
