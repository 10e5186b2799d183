//! The protected page, which calls the protected API.

use leptos::{ev::SubmitEvent, prelude::*, task::spawn_local};

use super::Protected;
use crate::session::Session;

#[component]
pub(crate) fn Notes() -> impl IntoView {
    view! { <Protected><Board /></Protected> }
}

#[component]
fn Board() -> impl IntoView {
    let session = expect_context::<Session>();
    let notes = RwSignal::new(None::<Vec<String>>);
    let draft = RwSignal::new(String::new());
    let problem = RwSignal::new(String::new());
    let show = move |reply: Result<Vec<String>, String>| {
        problem.set(reply.map(|list| notes.set(Some(list))).err().unwrap_or_default());
    };
    spawn_local(async move { show(session.get("/api/notes").await) });

    let add = move |event: SubmitEvent| {
        event.prevent_default();
        let note = draft.get();
        spawn_local(async move {
            let reply = session.post("/api/notes", &note).await;
            show(reply.inspect(|_| draft.set(String::new())));
        });
    };
    let credential = move || match session.has_token() {
        true => {
            "SPA mode: this page calls /api/notes with a token in its memory. A reload forgets it."
        }
        false => {
            "Refresh mode: the browser calls /api/notes with a cookie that this page cannot read."
        }
    };
    let list = move || {
        notes.get().map(|notes| match notes.is_empty() {
            true => view! { <p>"Nothing here yet. Jot something down."</p> }.into_any(),
            false => {
                let note = |text| view! { <li dir="auto">{text}</li> };
                view! { <ul class="notes">{notes.into_iter().rev().map(note).collect_view()}</ul> }
                    .into_any()
            }
        })
    };

    view! {
        <section class="stack">
            <h1>"Your notes"</h1>
            <p class="muted">{credential}</p>
            <form class="compose" on:submit=add>
                <input type="text" aria-label="New note" required bind:value=draft />
                <button class="primary">"Add note"</button>
            </form>
            <p class="problem" role="alert">{problem}</p>
            {list}
        </section>
    }
}
