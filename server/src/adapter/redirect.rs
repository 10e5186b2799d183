//! The `redirect` method, which sends the phone to the service's vouch view, and takes it back with
//! a one-time code (docs/protocol.md, "Login").

use std::{sync::Arc, time::Duration};

use async_trait::async_trait;
use axum::http::{HeaderMap, header::SET_COOKIE};
use crosslogin_protocol::SessionId;
use serde::Deserialize;

use super::Adapter;
use crate::{
    authority::Identity,
    error::{Error, Reason},
    methods::{Method, Progress, Step, replies::MethodStep},
    sessions::SiteCookie,
};

/// The time for the service's own login, which may include a second factor or a sign-up.
const SCAN_LIFETIME: Duration = Duration::from_secs(15 * 60);
const CODE_LIFETIME: Duration = Duration::from_secs(60);

pub(crate) struct Redirect(pub(crate) Arc<Adapter>);

#[derive(Deserialize)]
#[serde(tag = "step", rename_all = "snake_case")]
enum Request {
    Start { session_id: SessionId },
    Finish { session_id: SessionId, code: String },
}

/// The browser that scanned one login's QR code, as its scan cookie identifies it.
pub(super) struct Scan<'a> {
    session_id: SessionId,
    cookie: &'a str,
}

impl Redirect {
    pub(crate) const NAME: &str = "redirect";
}

#[async_trait]
impl Method for Redirect {
    fn name(&self) -> &str {
        Self::NAME
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let adapter = &self.0;
        match step.fields()? {
            Request::Start { session_id } => {
                let value = format!("{session_id}.{}", adapter.system.rng.token());
                let cookie = adapter.scan_cookie().set(&value, SCAN_LIFETIME.as_secs());
                step.reply_with(SET_COOKIE, cookie.try_into()?);
                let location = format!("{}?login={session_id}", adapter.settings.url.path("vouch"));
                MethodStep::Redirect { location }.into_progress()
            }
            Request::Finish { session_id, code } => {
                let scan = adapter.scan(session_id, step.headers())?;
                let identity = adapter.open(&scan.purpose("code"), &code);
                match identity {
                    Some(identity) if adapter.store.take_code(&code).await? => {
                        Ok(Progress::Authenticated(identity))
                    }
                    _ => Err(Reason::StaleChallenge.into()),
                }
            }
        }
    }
}

impl Adapter {
    /// Refuses a browser that did not scan this login's QR code.
    pub(super) fn scan<'a>(
        &self,
        session_id: SessionId,
        headers: &'a HeaderMap,
    ) -> Result<Scan<'a>, Reason> {
        let prefix = format!("{session_id}.");
        let cookie = self.scan_cookie().read(headers).filter(|value| value.starts_with(&prefix));
        Ok(Scan { session_id, cookie: cookie.ok_or(Reason::OtherBrowser)? })
    }

    /// Returns the login link's path with a one-time code for `identity`, which works only with the scan
    /// cookie.
    pub(super) async fn way_back(
        &self,
        scan: &Scan<'_>,
        identity: &Identity,
    ) -> Result<String, Error> {
        let until = self.system.now() + CODE_LIFETIME;
        let code = self.seal(&scan.purpose("code"), until, identity)?;
        // The sealing key is in the database, so a backup alone could otherwise forge a code.
        self.store.issue_code(&code, until).await?;
        Ok(self.settings.phone_page_with_code(scan.session_id, &code))
    }

    fn scan_cookie(&self) -> SiteCookie {
        self.sessions.cookie.with_suffix("scan")
    }
}

impl Scan<'_> {
    /// Returns the purpose that binds a sealed value to this browser and this login.
    pub(super) fn purpose(&self, kind: &str) -> String {
        format!("{kind} {}", self.cookie)
    }
}
