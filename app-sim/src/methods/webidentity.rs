//! WebIdentity's requests. The domain is the whole host, so that a sibling subdomain gets nothing.

use std::time::{Duration, SystemTime};

use crosslogin_protocol::{
    exchange::{Answer, Failure},
    webidentity::{Authorization, Challenge, LOG_IN_LIFETIME, Node, SharedKey, WINDOW},
};
use crosslogin_sim_kit::Reply;
use serde_json::{Value, json};

use super::{Exchange, MethodError};
use crate::{
    Error,
    vault::{Entry, Secret, StoredIdentity},
};

/// The endpoint that a client calls. A vault entry has a separate log-in for each endpoint.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Endpoint {
    LoginPath,
    Service,
}

/// Sends WebIdentity requests to one path, dated by the server's clock.
pub(crate) struct IdentityClient<'a> {
    exchange: &'a Exchange<'a>,
    endpoint: Endpoint,
    now: u64,
}

pub(super) async fn authenticate(
    exchange: &Exchange<'_>,
    entry: &Entry,
) -> Result<Value, MethodError> {
    Ok(IdentityClient::open(exchange, Endpoint::LoginPath).await?.request(entry).await?.read()?)
}

impl<'a> IdentityClient<'a> {
    /// Sends an unauthenticated request, to learn that the site supports WebIdentity and to read
    /// its clock.
    pub(crate) async fn open(
        exchange: &'a Exchange<'a>,
        endpoint: Endpoint,
    ) -> Result<Self, MethodError> {
        let mut client = Self { exchange, endpoint, now: 0 };
        let reply = client.send(None, false).await;
        let date = reply.header("date").and_then(seconds).filter(|_| challenge(&reply).is_some());
        client.now = date.ok_or_else(|| refusal(&reply, "it does not advertise WebIdentity"))?;
        Ok(client)
    }

    /// Sends an `Auth` header, after logging in if the last log-in is gone or nearly an hour old.
    pub(crate) async fn request(&self, entry: &Entry) -> Result<Answer, MethodError> {
        let phone = self.exchange.phone;
        let mut entry = phone.reload_entry(entry)?;
        let Secret::WebIdentity(mut identity) = entry.secret.clone() else {
            return Err(Error::NotBuilt.into());
        };
        let fresh = |(lid, _): &(String, _)| {
            seconds(lid).is_some_and(|at| self.now + WINDOW < at + LOG_IN_LIFETIME)
        };
        let (lid, key) = match identity.log_ins[self.endpoint as usize].take().filter(fresh) {
            Some(log_in) => log_in,
            None => self.log_in(&identity.key, None, self.endpoint == Endpoint::LoginPath).await?.0,
        };
        let mut date = self.now;
        if self.endpoint == Endpoint::LoginPath {
            // A date far ahead is left over from a clock that has since been put back.
            date = Some(identity.last_date + 1)
                .filter(|next| *next < self.now + WINDOW)
                .unwrap_or(0)
                .max(self.now);
            identity.last_date = date;
        }
        let mut save = |identity: &StoredIdentity| {
            entry.secret = Secret::WebIdentity(identity.clone());
            phone.save_entry(&entry)
        };
        // The entry is saved without the log-in for now, so that a retry logs in afresh if this
        // request fails.
        save(&identity)?;

        let totp = key.lisk.of_text(&http_date(date));
        let auth = Authorization::Auth { kid: key.kid, auid: key.auid, lid: lid.clone(), totp };
        let reply = self.send(Some((auth, date)), false).await;
        if matches!(reply.answer, Answer::Reply { status: 200, .. }) {
            let key = if let Some(Challenge::Key(newer)) = challenge(&reply) { newer } else { key };
            identity.log_ins[self.endpoint as usize] = Some((lid, key));
            save(&identity)?;
        }
        Ok(reply.answer)
    }

    /// Sends `SignUp`. If the site knows the key, follows with `LogIn`, or with `ReSignUp` to move
    /// the account to `new_key`. Returns the log-in and the last reply.
    pub(crate) async fn log_in(
        &self,
        key: &Node,
        new_key: Option<&Node>,
        existing: bool,
    ) -> Result<((String, SharedKey), Answer), MethodError> {
        let domain = self.exchange.origin.domain().unwrap_or_default();
        let old = key.of_text(domain);
        let new = new_key.unwrap_or(key).of_text(domain);
        let verifier = |uwk: &Node, date| uwk.of_text(&http_date(date)).of(&uwk.of_text("AUID"));

        let mut date = self.now;
        let sign_up =
            Authorization::SignUp { auid: old.of_text("AUID"), liv: verifier(&old, date) };
        let mut reply = self.send(Some((sign_up, date)), existing).await;
        if let Some(Challenge::LogIn(lid)) = challenge(&reply) {
            // The proof for the old date is about to be revealed, so the new date must differ.
            date += u64::from(http_date(date) == lid);
            let olip = old.of_text(&lid);
            let auid = new.of_text("AUID");
            let liv = verifier(&new, date);
            let next = match new_key {
                Some(_) => Authorization::ReSignUp { oauid: old.of_text("AUID"), olip, auid, liv },
                None => Authorization::LogIn { auid, olip, liv },
            };
            reply = self.send(Some((next, date)), existing).await;
        }
        match challenge(&reply) {
            Some(Challenge::Key(shared)) => Ok(((http_date(date), shared), reply.answer)),
            _ => Err(refusal(&reply, "it gave no key")),
        }
    }

    async fn send(&self, signed: Option<(Authorization, u64)>, existing: bool) -> Reply {
        let headers = signed.map(|(authorization, date)| {
            [("authorization", authorization.to_string()), ("date", http_date(date))]
        });
        let body = (self.endpoint == Endpoint::LoginPath)
            .then(|| self.exchange.body(json!({"existing": existing.then_some(true)})));
        let headers = headers.as_ref().map_or(&[][..], |headers| headers);
        self.exchange.site.send(self.exchange.path, body.as_ref(), headers).await
    }
}

fn challenge(reply: &Reply) -> Option<Challenge> {
    reply.header("www-authenticate")?.parse().ok()
}

fn refusal(reply: &Reply, otherwise: &str) -> MethodError {
    match reply.answer.read::<Value>() {
        Ok(_) => Failure::Unreadable(otherwise.into()).into(),
        Err(fault) => fault.into(),
    }
}

fn seconds(date: &str) -> Option<u64> {
    let since =
        httpdate::parse_http_date(date).ok()?.duration_since(SystemTime::UNIX_EPOCH).ok()?;
    // The limit is far below the year 9999, which is the last that `http_date` can format.
    Some(since.as_secs()).filter(|&seconds| seconds < 1 << 36)
}

fn http_date(seconds: u64) -> String {
    httpdate::fmt_http_date(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))
}
