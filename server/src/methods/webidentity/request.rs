//! Reading a WebIdentity request, and the checks that need no database.

use std::{
    sync::Arc,
    time::{Duration, SystemTime},
};

use axum::http::{HeaderMap, HeaderValue, header};
use crosslogin_protocol::{
    Timestamp,
    webidentity::{Authorization, Challenge, LOG_IN_LIFETIME, Node, SharedKey, WINDOW},
};

use crate::error::Error;

/// The routes for which a log-in shared key (LISK) is valid. An `Auth` header names no route, so
/// each kind of route has a separate key.
#[derive(Clone, Copy)]
pub(super) enum Audience {
    /// The service's own routes, whose key is derived as the scheme specifies.
    Service,
    /// The server's routes, which exchange one header for a session.
    Login,
}

pub(super) struct Request<'a> {
    pub(super) authorization: Authorization,
    pub(super) date: &'a str,
    keys: Arc<[Node]>,
    audience: Audience,
    now: Timestamp,
}

impl<'a> Request<'a> {
    pub(super) fn read(
        headers: &'a HeaderMap,
        keys: Arc<[Node]>,
        audience: Audience,
        now: Timestamp,
    ) -> Result<Self, Error> {
        let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        let authorization = text(header::AUTHORIZATION)
            .ok_or_else(|| Error::refused("Send an Authorization header."))?;
        let authorization = authorization.parse().map_err(|error| {
            Error::invalid(format!("The Authorization header is malformed: {error}."))
        })?;
        let date = text(header::DATE).unwrap_or_default();
        if seconds(date, "Date header")?.abs_diff(unix(now)) > WINDOW {
            return Err(Error::refused(
                "The Date header is over a minute off. Take the time from this reply's.",
            ));
        }
        Ok(Self { authorization, date, keys, audience, now })
    }

    /// Verifies an `Auth` header. If the header relies on an old website key, returns the shared
    /// key that the browser should use from now on.
    pub(super) fn verify(
        &self,
        kid: u32,
        auid: &Node,
        lid: &str,
        totp: &Node,
    ) -> Result<Option<Challenge>, Error> {
        if unix(self.now).saturating_sub(seconds(lid, "lid")?) > LOG_IN_LIFETIME {
            return Err(Error::refused("This log-in is over an hour old. Log in again."));
        }
        let key = (kid as usize).checked_sub(1).and_then(|index| self.keys.get(index));
        if key.is_none_or(|key| self.lisk(key, auid, lid).of_text(self.date) != *totp) {
            return Err(Error::refused("The TOTP is wrong."));
        }
        Ok(((kid as usize) < self.keys.len()).then(|| self.key_for(auid, lid)))
    }

    pub(super) fn key_for(&self, auid: &Node, lid: &str) -> Challenge {
        let newest = self.keys.last().expect("the method makes a key at start-up");
        Challenge::Key(SharedKey {
            kid: self.keys.len() as u32,
            auid: *auid,
            lisk: self.lisk(newest, auid, lid),
        })
    }

    /// Returns the user's id under each website key, newest first.
    pub(super) fn uids(&self, auid: &Node) -> Vec<String> {
        self.keys.iter().rev().map(|key| key.of(auid).of(auid).to_string()).collect()
    }

    fn lisk(&self, website_key: &Node, auid: &Node, lid: &str) -> Node {
        match self.audience {
            Audience::Service => website_key.of(auid).of_text(lid),
            // No date has this prefix, so a request for one audience's key cannot yield the
            // other's.
            Audience::Login => website_key.of(auid).of_text(&format!("crosslogin {lid}")),
        }
    }
}

/// Returns the headers of every response: the challenge, and the server's time for the browser to
/// use.
pub(super) fn reply_headers(challenge: &Challenge, now: Timestamp) -> HeaderMap {
    let date = httpdate::fmt_http_date(SystemTime::UNIX_EPOCH + Duration::from_secs(unix(now)));
    [(header::WWW_AUTHENTICATE, challenge.to_string()), (header::DATE, date)]
        .into_iter()
        .filter_map(|(name, text)| Some((name, HeaderValue::try_from(text).ok()?)))
        .collect()
}

fn unix(moment: Timestamp) -> u64 {
    Timestamp::from_millis(0).until(moment).as_secs()
}

fn seconds(date: &str, what: &str) -> Result<u64, Error> {
    let time = httpdate::parse_http_date(date)
        .ok()
        .and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
    let wrong = || {
        Error::invalid(format!("The {what} must be a date such as Fri, 03 Jul 2020 10:11:22 GMT."))
    };
    Ok(time.ok_or_else(wrong)?.as_secs())
}
