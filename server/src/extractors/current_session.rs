//! An extractor for everything that a handler may need to know about the request's session.

use std::{fmt, sync::Arc};

use axum::{
    extract::{FromRef, FromRequestParts, OptionalFromRequestParts},
    http::request::Parts,
};
use crosslogin_protocol::{ErrorCode, message::Account};

use crate::{
    authority::{Acr, SessionRecord},
    error::Error,
    service::Crosslogin,
};

/// An extractor for the request's session: its account, groups and email address, and how the
/// person logged in.
///
/// Like [`LoggedIn`](crate::LoggedIn), it reads the session cookie or a bearer token, and answers
/// 401 if there is no session. Take `Option<CurrentSession>` to decide that yourself, or
/// [`RequireLogin`](crate::RequireLogin) to redirect to the sign-in page. The router's state must
/// be the [`Crosslogin`], or give it through `FromRef`.
///
/// It does not find the sessions that a [`SessionIssuer`](crate::SessionIssuer) makes.
///
/// ```
/// use axum::http::StatusCode;
/// use crosslogin_server::CurrentSession;
///
/// async fn payroll(session: CurrentSession) -> Result<String, StatusCode> {
///     if !session.groups().any(|group| group == "finance") {
///         return Err(StatusCode::FORBIDDEN);
///     }
///     Ok(format!("Hello, {}", session.account().name))
/// }
/// ```
#[derive(Clone)]
pub struct CurrentSession(pub(super) Arc<SessionRecord>);

impl CurrentSession {
    /// The account that is logged in. Key your own data by its id, since its name can change.
    pub fn account(&self) -> &Account {
        self.0.account()
    }

    /// The account's groups, as in forward auth's `Remote-Groups`: first any that a service's own
    /// method named at the login, and then those that the account is in now.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        self.0.groups().map(String::as_str)
    }

    /// The account's verified email address, if it has one. An email address that a service's own
    /// method or login supplied counts as verified.
    pub fn email(&self) -> Option<&str> {
        self.0.grant.identity.email.as_deref().filter(|email| !email.is_empty())
    }

    /// How the person authenticated: `passkey`, `password`, `webidentity`, `joint`, or the name of
    /// a service's own [`Method`](crate::Method). After a login through the private API, it is
    /// `the service's own login`.
    pub fn method(&self) -> &str {
        &self.0.grant.identity.method
    }

    /// Whether the person authenticated on the device that has this session. If not, it was a
    /// cross-device login, which a phishing page may have relayed.
    pub fn is_same_device(&self) -> bool {
        self.0.grant.is_direct()
    }

    /// Whether the session is borrowed: the browser is not the person's own, so a page should keep
    /// nothing in its storage.
    pub fn is_borrowed(&self) -> bool {
        self.0.grant.is_borrowed()
    }

    /// How the browser was let in, which says how hard the login was to relay.
    pub fn acr(&self) -> Acr {
        self.0.grant.acr()
    }
}

impl<S: Sync> OptionalFromRequestParts<S> for CurrentSession
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Error> {
        Ok(Crosslogin::from_ref(state)
            .parts()
            .sessions
            .current_for_service(&parts.headers)
            .await?
            .map(Self))
    }
}

impl<S: Sync> FromRequestParts<S> for CurrentSession
where
    Crosslogin: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let session = <Self as OptionalFromRequestParts<S>>::from_request_parts(parts, state);
        session.await?.ok_or(Error::of(ErrorCode::NoSession))
    }
}

impl fmt::Debug for CurrentSession {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("CurrentSession")
            .field("account", self.account())
            .field("method", &self.method())
            .finish_non_exhaustive()
    }
}
