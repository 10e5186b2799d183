//! The pages. This file holds the small pages.

mod login;
mod mailbox;
mod notes;

use leptos::prelude::*;
use leptos_router::components::A;

pub(crate) use self::{login::Login, mailbox::Mailbox, notes::Notes};
use crate::session::Session;

#[component]
pub(crate) fn Home() -> impl IntoView {
    let session = expect_context::<Session>();
    let start = move || if session.name().is_some() { "/notes" } else { "/login" }.to_owned();
    view! {
        <section class="hero stack">
            <h1>"Your notes, on whatever computer is in front of you"</h1>
            <p>"Your passkey stays on your phone. No password to type, no Bluetooth to pair."</p>
            <A href=start attr:class="button primary">"Open my notes"</A>
        </section>
        <ol class="steps">
            <li><h2>"Scan"</h2><p>"This browser shows a code. Scan it, and log in on your phone."</p></li>
            <li><h2>"Match"</h2><p>"The browser then shows two digits. Type them on your phone."</p></li>
            <li><h2>"Approve"</h2><p>"Your phone lets in the browser that showed those digits."</p></li>
        </ol>
    }
}

#[component]
pub(crate) fn Welcome() -> impl IntoView {
    let session = expect_context::<Session>();
    view! {
        <Protected>
            <section class="card stack">
                <h1>"Welcome, " <bdi>{move || session.name()}</bdi></h1>
                <p>"The login page named no address, so the server chose this one."</p>
                <A href="/notes" attr:class="button primary">"Go to my notes"</A>
            </section>
        </Protected>
    }
}

#[component]
pub(crate) fn NotFound() -> impl IntoView {
    view! {
        <section class="card stack">
            <h1>"There is no such page"</h1>
            <A href="/" attr:class="button">"Back to the start"</A>
        </section>
    }
}

/// Hides a page from a visitor without a session. This is not access control, which the API
/// enforces.
#[component]
fn Protected(children: ChildrenFn) -> impl IntoView {
    let session = expect_context::<Session>();
    let logged_in = Memo::new(move |_| session.is_known().then(|| session.name().is_some()));
    move || match logged_in.get() {
        None => ().into_any(),
        Some(true) => children(),
        Some(false) => view! {
            <section class="card stack">
                <h1>"This page is private"</h1>
                <p>"Log in to see it."</p>
                <A href="/login" attr:class="button primary">"Go to the login page"</A>
            </section>
        }
        .into_any(),
    }
}
