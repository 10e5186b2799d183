//! The response to a forward auth request for a host other than the public origin. This includes
//! steps 1 and 3 of cross-domain sign-on.

use std::{sync::Arc, time::Duration};

use axum::http::HeaderMap;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Timestamp, TokenHash};

use super::{
    CALLBACK_PATH, Host, Hosts, encode_return_path, field,
    secrets::{HostSecrets, Redemption},
};
use crate::{
    authority::SessionRecord,
    error::Error,
    events::{AuditEvent, GrantEnding, GrantFields, Subject},
    live::CacheKey,
    values::{grant_token::Token, redirect::with_query},
};

/// The state cookie lasts long, because a sign-in page may be left open. The state cookie alone
/// gives no access.
const STATE_COOKIE_LIFETIME: Duration = Duration::from_secs(24 * 3600);

/// The browser's request, which the proxy holds while it asks this server.
pub(crate) struct HostRequest<'a> {
    /// The host's name, in lower case.
    pub(crate) host: &'a str,
    /// The request's path and query.
    pub(crate) address: &'a str,
    pub(crate) is_page_load: bool,
    pub(crate) headers: &'a HeaderMap,
}

/// What the proxy should do with the request.
pub(crate) enum HostAnswer {
    /// Let the request through, on behalf of this session.
    Admit(Arc<SessionRecord>),
    /// Redirect the request to `location`, if it is a page load. There is at most one `Set-Cookie`,
    /// because nginx passes on only one.
    Redirect { location: String, cookie: Option<String> },
    /// The host is not registered. The value is the URL of the page that says so.
    Unlisted(String),
    /// No host has ever been registered, so this may be the service's only host under another name.
    NoHostsListed,
}

impl Hosts {
    pub(crate) async fn answer(&self, request: &HostRequest<'_>) -> Result<HostAnswer, Error> {
        let session = self.host_session(request.host, request.headers).await?;
        let arrival =
            request.address.strip_prefix(CALLBACK_PATH).and_then(|rest| rest.strip_prefix('?'));
        if let (Some(session), None) = (&session, arrival) {
            return Ok(HostAnswer::Admit(session.clone()));
        }
        let Some(host) = self.listed(request.host).await? else {
            let page = self.on_public_origin("host/stopped", &[("host", request.host)]);
            let has_others = self.store.read().has_listed_hosts().await?;
            return Ok(if has_others {
                HostAnswer::Unlisted(page)
            } else {
                HostAnswer::NoHostsListed
            });
        };
        let Some(query) = arrival.filter(|_| request.is_page_load) else {
            return Ok(self.send_to_log_in(&host, request));
        };
        let code = Token::parse(&field(query, "code"));
        let return_path = field(query, "return");
        let cookie = match code {
            Some(code) => self.redeem(&host, &code, session.as_deref(), request.headers).await?,
            None => None,
        };
        // After the exchange, the browser is redirected here once more, to check that it stored the
        // cookie. A failure leads to an error page and never to step 1, because a browser that
        // blocks cookies would then loop for ever.
        let location = if cookie.is_some() {
            with_query(&format!("{}{CALLBACK_PATH}", host.origin), [("return", &*return_path)])
        } else if session.is_some() {
            host.return_url(&return_path)
        } else {
            self.on_public_origin("host/stopped", &[("host", &host.name), ("return", &return_path)])
        };
        // No logout reaches this host's cookies, so a borrowed browser loses its state cookie now.
        let cookie = cookie.or_else(|| {
            session.filter(|session| session.grant.is_borrowed())?;
            self.sessions.cookie.at(&host.origin).remove_leftovers(request.headers).pop()
        });
        Ok(HostAnswer::Redirect { location, cookie })
    }

    /// Returns the session that the host session's cookie stands for. The public origin's own
    /// session cookie is not accepted here.
    pub(crate) async fn host_session(
        &self,
        host: &str,
        headers: &HeaderMap,
    ) -> Result<Option<Arc<SessionRecord>>, Error> {
        let now = self.system.now();
        for (is_secure, cookie) in self.sessions.cookie.of_any_host(headers) {
            let key = TokenHash::of(&format!("{is_secure} {cookie:?} {host}"));
            let find = || self.find(host, is_secure, cookie, now);
            let monotonic = self.system.monotonic.now();
            let session = self
                .store
                .live
                .sessions
                .get_or_find(CacheKey::HostSession(key), monotonic, find)
                .await?;
            if let Some(session) = session.filter(|session| self.sessions.is_live(session, now)) {
                return Ok(Some(session));
            }
        }
        Ok(None)
    }

    /// Looks up a host session's cookie in the database.
    async fn find(
        &self,
        host: &str,
        is_secure: bool,
        cookie: &str,
        now: Timestamp,
    ) -> Result<Option<SessionRecord>, Error> {
        let Some(token) = Token::parse(cookie) else { return Ok(None) };
        // An https host accepts only the `__Host-` cookie, because a sibling subdomain can set a
        // cookie without that prefix.
        let host = self.listed(host).await?.filter(|host| host.origin.is_https() == is_secure);
        let Some(Host { name, client, .. }) = host else { return Ok(None) };
        match self.store.read().grant::<HostSecrets>(&token.grant, Some(&name)).await? {
            Some((grant, secrets))
                if grant.is_host_session()
                    && secrets.is_held_by(&token)
                    && grant.client_id == client.id
                    && now < self.sessions.end_of(&grant) =>
            {
                Ok(self.sessions.find(grant.session, now, false).await?.filter(|session| {
                    client.admits(session)
                        && client.settings.accepts(session.grant.acr())
                        && self.sessions.borrowed_until(session, &grant).is_none_or(|end| now < end)
                }))
            }
            _ => Ok(None),
        }
    }

    /// Starts cross-domain sign-on (step 1). A state cookie that the browser already has is reused,
    /// so that state cookies do not pile up.
    fn send_to_log_in(&self, host: &Host, request: &HostRequest<'_>) -> HostAnswer {
        let cookie = self.sessions.cookie.at(&host.origin);
        let fresh = self.system.rng.token();
        let is_well_formed =
            |value: &&str| value.len() == fresh.len() && BASE64.decode(value).is_ok();
        let state = cookie.state_values(request.headers).find(is_well_formed).unwrap_or(&fresh);
        let hash = TokenHash::of(state);
        let cookie = request
            .is_page_load
            .then(|| cookie.state(hash).set(state, STATE_COOKIE_LIFETIME.as_secs()));
        let state = hash.to_string();
        let return_path = encode_return_path(request.address);
        let query = [("host", &*host.name), ("ticket", &state), ("return", &return_path)];
        HostAnswer::Redirect { location: self.on_public_origin("host/login", &query), cookie }
    }

    /// Exchanges a sign-on code (step 3), and returns the `Set-Cookie` value for the host session.
    /// Returns `None` if the code is refused, or if the browser's `current` host session already
    /// stands for the same session.
    async fn redeem(
        &self,
        host: &Host,
        code: &Token,
        current: Option<&SessionRecord>,
        headers: &HeaderMap,
    ) -> Result<Option<String>, Error> {
        let cookie = self.sessions.cookie.at(&host.origin);
        let states = Vec::from_iter(cookie.state_values(headers).map(TokenHash::of));
        let redeem = |secrets: &HostSecrets| secrets.redeem(code, &states, &mut &self.system.rng);
        let account_id = match self.store.read().grant(&code.grant, Some(&host.name)).await? {
            Some((grant, secrets)) if !matches!(redeem(&secrets), Redemption::Invalid) => {
                grant.account_id
            }
            _ => return Ok(None),
        };
        let mut transaction = self.store.begin(&account_id).await?;
        let now = self.system.now();
        let found = transaction.read().grant(&code.grant, Some(&host.name)).await?;
        let Some((mut grant, secrets)) =
            found.filter(|(grant, _)| now < self.sessions.end_of(grant))
        else {
            return Ok(None);
        };
        let set_cookie = match redeem(&secrets) {
            Redemption::Invalid => return Ok(None),
            Redemption::Accepted(secrets, session_token)
                if current.is_none_or(|current| current.token_hash != grant.session) =>
            {
                grant.collect_by = None;
                grant.used_at = now;
                transaction.save_grant(&grant, &secrets).await?;
                let event = AuditEvent::GrantMade(GrantFields::of(&grant, &host.client));
                transaction.record(Subject::id(&account_id), event);
                let session = transaction.read().session(grant.session).await?;
                Some(cookie.set_session(
                    &session_token.expose(),
                    now.seconds_until(self.sessions.end_of(&grant)),
                    session.is_some_and(|session| session.grant.is_borrowed()),
                ))
            }
            Redemption::Accepted(..) | Redemption::WrongBrowser => {
                transaction.end_grant(&grant, GrantEnding::Refused).await.map(|()| None)?
            }
        };
        transaction.commit().await.map(|()| set_cookie)
    }

    fn on_public_origin(&self, route: &str, query: &[(&str, &str)]) -> String {
        let url = &self.settings.url;
        with_query(url.origin.url(&url.path(route)).as_str(), query.iter().copied())
    }
}
