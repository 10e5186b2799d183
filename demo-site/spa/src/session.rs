//! Who is logged in, and requests made in their name.

use gloo_net::http::{Request, RequestBuilder};
use leptos::{prelude::*, task::spawn_local};
use serde::{
    Deserialize,
    de::{DeserializeOwned, IgnoredAny},
};

use crate::crossdevice::{Account, Credential};

#[derive(Clone, PartialEq)]
enum State {
    Unknown,
    LoggedOut,
    /// The browser holds the credential, and this code never sees it.
    Cookie(Account),
    /// The bearer token is only in memory, so a reload forgets it.
    Token(Account, String),
}

#[derive(Clone, Copy)]
pub(crate) struct Session(RwSignal<State>);

#[derive(Deserialize)]
struct Current {
    account: Account,
}

impl Session {
    /// Asks the server whether the browser has a cookie.
    pub(crate) fn restore() -> Self {
        let session = Self(RwSignal::new(State::Unknown));
        spawn_local(async move {
            // A login that is resumed meanwhile gives a token, which this answer must not replace.
            let probe = Self(RwSignal::new(State::Unknown));
            let state = match probe.get("/crosslogin/session").await {
                Ok(Current { account }) => State::Cookie(account),
                Err(_) => State::LoggedOut,
            };
            if session.0.with_untracked(|known| *known == State::Unknown) {
                session.0.set(state);
            }
        });
        session
    }

    pub(crate) fn keep(self, credential: Credential) {
        self.0.set(State::Token(credential.account, credential.token));
    }

    pub(crate) async fn log_out(self) -> Result<(), String> {
        let IgnoredAny = self.post("/crosslogin/logout", "").await?;
        // The browser may also have a session cookie from an earlier login, which would outlive the
        // token.
        if matches!(self.0.get_untracked(), State::Token(..)) {
            let IgnoredAny = self.send(Request::post("/crosslogin/logout").build()).await?;
        }
        self.0.set(State::LoggedOut);
        Ok(())
    }

    pub(crate) fn is_known(self) -> bool {
        self.0.with(|state| *state != State::Unknown)
    }

    pub(crate) fn has_token(self) -> bool {
        self.0.with(|state| matches!(state, State::Token(..)))
    }

    pub(crate) fn name(self) -> Option<String> {
        self.0.with(|state| match state {
            State::Cookie(account) | State::Token(account, _) => Some(account.name.clone()),
            State::Unknown | State::LoggedOut => None,
        })
    }

    pub(crate) async fn get<T: DeserializeOwned>(self, path: &str) -> Result<T, String> {
        self.send(self.authorised(Request::get(path)).build()).await
    }

    pub(crate) async fn post<T: DeserializeOwned>(
        self,
        path: &str,
        text: &str,
    ) -> Result<T, String> {
        self.send(self.authorised(Request::post(path)).json(text)).await
    }

    fn authorised(self, request: RequestBuilder) -> RequestBuilder {
        self.0.with_untracked(|state| match state {
            State::Token(_, token) => request.header("Authorization", &format!("Bearer {token}")),
            _ => request,
        })
    }

    async fn send<T: DeserializeOwned>(
        self,
        request: Result<Request, gloo_net::Error>,
    ) -> Result<T, String> {
        let unreachable = |_| "Jotter cannot be reached. Try again.".to_owned();
        let response = request.map_err(unreachable)?.send().await.map_err(unreachable)?;
        if response.status() == 401 {
            self.0.set(State::LoggedOut);
        }
        match response.ok() {
            true => response.json().await.map_err(unreachable),
            false => Err(response.text().await.map_err(unreachable)?),
        }
    }
}
