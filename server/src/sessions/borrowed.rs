//! What is special about a borrowed session: the application that it is for, its limits as the
//! browser is told of them, and the cookies that its logout removes (docs/devices.md, "Borrowed
//! sessions").

use axum::http::HeaderMap;
use crosslogin_protocol::{
    Timestamp,
    borrowed::{Application, Borrowed},
    server::Borrowing,
};

use super::Sessions;
use crate::{
    authority::{ClientRecord, SessionRecord},
    error::Error,
};

const SEALED_AS: &str = "an application's request for a login";
/// In seconds: about as long as a QR code is waited for.
const REQUEST_COOKIE_LIFETIME: u64 = 20 * 60;

impl Sessions {
    /// Returns the sealed request by which a claim names the application.
    pub(crate) fn seal_request(&self, client: &ClientRecord) -> Result<String, Error> {
        self.sealer.seal(SEALED_AS, &client.id, &self.system.rng)
    }

    /// Returns the `Set-Cookie` value that gives a browser the sealed request, or takes an earlier
    /// request away. The cookie stands in where no page can pass the request on: at a verification
    /// URL, and in a browser whose dialog does not know the option.
    pub(crate) fn request_cookie(
        &self,
        sealed: Option<&str>,
        headers: &HeaderMap,
    ) -> Option<String> {
        let cookie = self.cookie.application();
        match sealed {
            Some(sealed) => Some(cookie.set(sealed, REQUEST_COOKIE_LIFETIME)),
            None => cookie.read(headers).map(|_| cookie.set("", 0)),
        }
    }

    /// Returns the id of the application in the sealed request that the browser has sent.
    pub(crate) fn requesting_client(
        &self,
        sealed: Option<&str>,
        headers: &HeaderMap,
    ) -> Option<String> {
        let sealed = sealed.or_else(|| self.cookie.application().read(headers))?;
        self.sealer.open(SEALED_AS, sealed)
    }

    /// Returns `None` if the application has been removed.
    pub(crate) async fn application(&self, id: Option<&str>) -> Result<Option<Application>, Error> {
        let Some(id) = id else { return Ok(None) };
        Ok(self.store.read().client(id).await?.map(|client| client.application()))
    }

    /// Returns what the browser is told about a borrowed session that ends at `expires_at`.
    pub(crate) fn limits(&self, terms: &Borrowing, expires_at: Timestamp) -> Borrowed {
        let idle = self.settings.lifetimes.borrowed.idle.as_secs();
        let mut limits = Borrowed::new(idle, self.system.now().seconds_until(expires_at));
        limits.application = terms.application.as_ref().map(|application| application.name.clone());
        limits
    }

    pub(crate) fn limits_of(&self, session: &SessionRecord) -> Option<Borrowed> {
        let expires_at = session.created_at + self.settings.lifetimes.borrowed.absolute;
        session.grant.borrowing.as_ref().map(|terms| self.limits(terms, expires_at))
    }
}
