//! Jotter's pages. `crossdevice.rs` holds all that a Leptos app needs for Crosslogin.

#![allow(unreachable_pub, reason = "Leptos's component macro makes public items")]

mod crossdevice;
mod pages;
mod session;

use leptos::{prelude::*, task::spawn_local};
use leptos_router::{
    components::{A, Route, Router, Routes},
    path,
};

use crate::{
    pages::{Home, Login, Mailbox, NotFound, Notes, Welcome},
    session::Session,
};

fn main() {
    mount_to_body(App);
}

#[component]
fn App() -> impl IntoView {
    let session = Session::restore();
    provide_context(session);
    view! {
        <Router>
            <header>
                <A href="/" attr:class="brand">"Jotter"</A>
                <Menu session />
            </header>
            <main>
                <cross-logout></cross-logout>
                <Routes fallback=NotFound>
                    <Route path=path!("/") view=Home />
                    <Route path=path!("/login") view=Login />
                    <Route path=path!("/mailbox") view=Mailbox />
                    <Route path=path!("/notes") view=Notes />
                    <Route path=path!("/welcome") view=Welcome />
                </Routes>
            </main>
            <footer>"Jotter is the Crosslogin demo. Its notes last until the server stops."</footer>
        </Router>
    }
}

#[component]
fn Menu(session: Session) -> impl IntoView {
    let problem = RwSignal::new(String::new());
    let log_out = move |_| {
        spawn_local(async move { problem.set(session.log_out().await.err().unwrap_or_default()) });
    };
    let account = move || {
        match session.name() {
        Some(name) => view! {
            <a href="/crosslogin/account" rel="external" title="Your account"><strong><bdi>{name}</bdi></strong></a>
            <button on:click=log_out>"Log out"</button>
        }
        .into_any(),
        None => view! { <A href="/login" attr:class="button">"Log in"</A> }.into_any(),
    }
    };
    view! {
        <nav>
            <a href="/playground" rel="external">"Playground"</a>
            <a href="/name-tag" rel="external">"OpenID Connect"</a>
            <a href="/pay" rel="external">"Pay Bo"</a>
            <A href="/mailbox">"Mailbox"</A>
            <A href="/notes">"Notes"</A>
            {account}
            <span class="problem" role="alert">{problem}</span>
        </nav>
    }
}
