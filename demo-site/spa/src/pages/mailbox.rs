//! The demo's stand-in for everybody's inbox.

use leptos::{prelude::*, task::spawn_local};

use crate::session::Session;

#[component]
pub(crate) fn Mailbox() -> impl IntoView {
    let session = expect_context::<Session>();
    let mails = RwSignal::new(Vec::<[String; 3]>::new());
    let fetch = move || {
        spawn_local(async move { mails.set(session.get("/api/mailbox").await.unwrap_or_default()) })
    };
    fetch();
    view! {
        <section class="stack mailbox">
            <h1>"Mailbox"</h1>
            <p class="muted">"The demo sends no real mail. What it would send to any address shows up here."</p>
            <button on:click=move |_| fetch()>"Check for mail"</button>
            {move || mails.get().into_iter().map(mail).collect_view()}
        </section>
    }
}

fn mail([to, subject, text]: [String; 3]) -> impl IntoView {
    let paragraph = |text: &str| match text.trim().to_owned() {
        link if link.starts_with("http") => {
            view! { <a href=link.clone() rel="external">{link.clone()}</a> }.into_any()
        }
        text => view! { <p>{text}</p> }.into_any(),
    };
    view! {
        <article class="stack">
            <div><h2>{subject}</h2><small>"To " {to}</small></div>
            {text.split("\r\n\r\n").map(paragraph).collect_view()}
        </article>
    }
}
