//! What forward auth answers for another host: the first and the last step of a hand-over.

use std::{sync::Arc, time::Duration};

use axum::http::HeaderMap;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Timestamp, TokenHash};

use super::{
    ARRIVAL, Host, Hosts, field, pack,
    secrets::{Pass, Redemption},
};
use crate::{
    authority::SessionRecord,
    error::Error,
    events::{AuditEvent, GrantEnding, GrantFields, Subject},
    live::CacheKey,
    values::{grant_token::Token, redirect::with_query},
};

/// A sign-in page may stand open for long. Alone, a ticket lets nobody in.
const TICKET_LIFETIME: Duration = Duration::from_secs(24 * 3600);

/// The request that a proxy holds.
pub(crate) struct HostRequest<'a> {
    /// Its name, in lower case.
    pub(crate) host: &'a str,
    /// Its path and query.
    pub(crate) address: &'a str,
    pub(crate) is_page_load: bool,
    pub(crate) headers: &'a HeaderMap,
}

pub(crate) enum HostAnswer {
    Admit(Arc<SessionRecord>),
    /// A page load is sent there. At most one cookie comes along, since nginx passes on no more.
    Refer {
        location: String,
        cookie: Option<String>,
    },
    /// With the page that says so.
    Unlisted(String),
    /// No host has ever been listed, so this may be the service's one host under another name.
    Alone,
}

impl Hosts {
    pub(crate) async fn answer(&self, visit: &HostRequest<'_>) -> Result<HostAnswer, Error> {
        let session = self.holder(visit).await?;
        let arrival = visit.address.strip_prefix(ARRIVAL).and_then(|it| it.strip_prefix('?'));
        if let (Some(session), None) = (&session, arrival) {
            return Ok(HostAnswer::Admit(session.clone()));
        }
        let Some(host) = self.listed(visit.host).await? else {
            let page = self.on_public_origin("host/stopped", &[("host", visit.host)]);
            let has_others = self.store.read().has_listed_hosts().await?;
            return Ok(if has_others { HostAnswer::Unlisted(page) } else { HostAnswer::Alone });
        };
        let Some(query) = arrival.filter(|_| visit.is_page_load) else {
            return Ok(self.send_to_log_in(&host, visit));
        };
        let (code, back) = (Token::parse(&field(query, "code")), field(query, "return"));
        let cookie = match code {
            Some(code) => self.redeem(&host, &code, session.as_deref(), visit.headers).await?,
            None => None,
        };
        // The browser comes here once more, to show the cookie. It is never sent back to the first
        // step, which one that keeps none would repeat for ever.
        let location = if cookie.is_some() {
            with_query(&format!("{}{ARRIVAL}", host.origin), [("return", &*back)])
        } else if session.is_some() {
            host.address(&back)
        } else {
            self.on_public_origin("host/stopped", &[("host", &host.name), ("return", &back)])
        };
        Ok(HostAnswer::Refer { location, cookie })
    }

    /// The session behind the host's cookie. The public origin's own cookie counts for nothing here.
    async fn holder(&self, visit: &HostRequest<'_>) -> Result<Option<Arc<SessionRecord>>, Error> {
        let now = self.system.now();
        for (is_secure, cookie) in self.sessions.cookie.of_any_host(visit.headers) {
            let key = TokenHash::of(&format!("{is_secure} {cookie:?} {}", visit.host));
            let find = || self.find(visit.host, is_secure, cookie, now);
            let monotonic = self.system.monotonic.now();
            let session = self
                .store
                .live
                .sessions
                .get_or_find(CacheKey::HostSession(key), monotonic, find)
                .await?;
            if let Some(session) = session.filter(|it| self.sessions.is_live(it, now)) {
                return Ok(Some(session));
            }
        }
        Ok(None)
    }

    async fn find(
        &self,
        host: &str,
        is_secure: bool,
        cookie: &str,
        now: Timestamp,
    ) -> Result<Option<SessionRecord>, Error> {
        let Some(token) = Token::parse(cookie) else { return Ok(None) };
        // A sibling can plant a cookie that lacks the prefix.
        let host = self.listed(host).await?.filter(|it| it.origin.is_https() == is_secure);
        let Some(Host { name, client, .. }) = host else { return Ok(None) };
        match self.store.read().grant::<Pass>(&token.grant, Some(&name)).await? {
            Some((grant, pass))
                if pass.is_held_by(&token)
                    && grant.client_id == client.id
                    && now < self.sessions.end_of(&grant) =>
            {
                Ok(self
                    .sessions
                    .find(grant.session, now, false)
                    .await?
                    .filter(|it| client.admits(it)))
            }
            _ => Ok(None),
        }
    }

    /// A ticket that the browser has is used again, so that they do not pile up.
    fn send_to_log_in(&self, host: &Host, visit: &HostRequest<'_>) -> HostAnswer {
        let cookie = self.sessions.cookie.at(&host.origin);
        let fresh = self.system.rng.token();
        let ours = |it: &&str| it.len() == fresh.len() && BASE64.decode(it).is_ok();
        let ticket = cookie.tickets(visit.headers).find(ours).unwrap_or(&fresh);
        let hash = TokenHash::of(ticket);
        let cookie =
            visit.is_page_load.then(|| cookie.ticket(hash).set(ticket, TICKET_LIFETIME.as_secs()));
        let (ticket, back) = (hash.to_string(), pack(visit.address));
        let query = [("host", &*host.name), ("ticket", &ticket), ("return", &back)];
        HostAnswer::Refer { location: self.on_public_origin("host/login", &query), cookie }
    }

    /// Gives the host's `Set-Cookie`, unless the code fails or the browser `has` as good a one.
    async fn redeem(
        &self,
        host: &Host,
        code: &Token,
        has: Option<&SessionRecord>,
        headers: &HeaderMap,
    ) -> Result<Option<String>, Error> {
        let cookie = self.sessions.cookie.at(&host.origin);
        let tickets = Vec::from_iter(cookie.tickets(headers).map(TokenHash::of));
        let redeem = |pass: &Pass| pass.redeem(code, &tickets, &mut &self.system.rng);
        let account_id = match self.store.read().grant(&code.grant, Some(&host.name)).await? {
            Some((grant, pass)) if !matches!(redeem(&pass), Redemption::Void) => grant.account_id,
            _ => return Ok(None),
        };
        let (mut transaction, now) = (self.store.begin(&account_id).await?, self.system.now());
        let found = transaction.read().grant(&code.grant, Some(&host.name)).await?;
        let Some((mut grant, pass)) = found.filter(|(it, _)| now < self.sessions.end_of(it)) else {
            return Ok(None);
        };
        let line = match redeem(&pass) {
            Redemption::Void => return Ok(None),
            Redemption::Held(pass, held) if has.is_none_or(|it| it.token_hash != grant.session) => {
                (grant.collect_by, grant.used_at) = (None, now);
                transaction.save_grant(&grant, &pass).await?;
                let event = AuditEvent::GrantMade(GrantFields::of(&grant, &host.client));
                transaction.record(Subject::id(&account_id), event);
                Some(cookie.set(&held.expose(), now.seconds_until(self.sessions.end_of(&grant))))
            }
            Redemption::Held(..) | Redemption::Strayed => {
                transaction.end_grant(&grant, GrantEnding::Refused).await.map(|()| None)?
            }
        };
        transaction.commit().await.map(|()| line)
    }

    fn on_public_origin(&self, route: &str, query: &[(&str, &str)]) -> String {
        let url = &self.settings.url;
        with_query(url.origin.url(&url.path(route)).as_str(), query.iter().copied())
    }
}
