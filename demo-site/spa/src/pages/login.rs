//! The login page, with the choices that a real service would make once, in its code.

use leptos::{prelude::*, task::spawn_local};
use leptos_router::hooks::{use_navigate, use_query_map};

use crate::{
    crossdevice::{self, Ending},
    session::Session,
};

#[component]
pub(crate) fn Login() -> impl IntoView {
    let session = expect_context::<Session>();
    let ending = RwSignal::new(Ending::PagePath);
    let manual = RwSignal::new(false);
    let busy = RwSignal::new(false);
    let failed = use_query_map().with_untracked(|query| query.get("failed").is_some());
    let problem = RwSignal::new(if failed { "The login did not finish." } else { "" }.to_owned());

    let navigate = use_navigate();
    let enter = move |credential| {
        session.keep(credential);
        navigate("/notes", Default::default());
    };
    let enter_resumed = enter.clone();
    spawn_local(async move { crossdevice::resume().await.into_iter().for_each(enter_resumed) });
    let start = move |_| {
        let login = crossdevice::log_in(ending.get(), manual.get());
        let enter = enter.clone();
        busy.set(true);
        problem.set(String::new());
        spawn_local(async move {
            match login.await {
                Ok(Some(credential)) => enter(credential),
                // Refresh mode: the browser is already loading the next page.
                Ok(None) => {}
                Err(message) => problem.set(message),
            }
            busy.set(false);
        });
    };

    view! {
        <section class="card stack">
            <h1>"Log in to Jotter"</h1>
            <p class="problem" role="alert">{problem}</p>
            <button class="primary" on:click=start disabled=busy>
                {move || if busy.get() { "Continue in the login window" } else { "Log in with another device" }}
            </button>
            <a href="/crosslogin/signin?return=/notes" rel="external">"Sign up, or use another way"</a>
            <fieldset>
                <legend>"How the login ends"</legend>
                {choice(ending, "ending", Ending::PagePath, "Cookie, to the page’s address",
                    "Refresh mode. This page asks for /notes.")}
                {choice(ending, "ending", Ending::ServerPath, "Cookie, to the server’s address",
                    "Refresh mode. The server picks the landing page.")}
                {choice(ending, "ending", Ending::Token, "Token, without a reload",
                    "SPA mode. The page keeps it in memory.")}
            </fieldset>
            <fieldset>
                <legend>"How it advances"</legend>
                {choice(manual, "advance", false, "Automatically", "The dialog moves on by itself.")}
                {choice(manual, "advance", true, "Manually", "You press a button at each step.")}
            </fieldset>
        </section>
    }
}

fn choice<T: Copy + PartialEq + Send + Sync + 'static>(
    chosen: RwSignal<T>,
    group: &'static str,
    value: T,
    label: &'static str,
    detail: &'static str,
) -> impl IntoView {
    let checked = chosen.get_untracked() == value;
    view! {
        <label class="choice">
            <input type="radio" name=group checked=checked on:change=move |_| chosen.set(value) />
            {label}
            <small>{detail}</small>
        </label>
    }
}
