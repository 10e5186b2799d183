//! The response to a forward auth request for a host other than the public origin.

use std::sync::Arc;

use axum::http::HeaderMap;
use crosslogin_protocol::{Timestamp, TokenHash};

use super::{CALLBACK_PATH, Host, Hosts, secrets::HostSecrets, stopped::Stop};
use crate::{
    authority::SessionRecord,
    error::Error,
    http::Navigation,
    live::{CacheKey, CheckedSession},
    values::{
        grant_token::Token,
        path_rules::{PathRules, UnclearPath},
    },
};

/// The browser's request, which the proxy holds while it asks this server.
pub(crate) struct HostRequest<'a> {
    /// The host's name, in lower case.
    pub(crate) host: &'a str,
    /// The request's path and query, if the proxy reports them.
    pub(crate) address: Option<&'a str>,
    pub(crate) navigation: Navigation,
    pub(crate) headers: &'a HeaderMap,
}

/// What the proxy should do with the request.
pub(crate) enum HostAnswer {
    /// Let the request through, on behalf of this session.
    Admit(Arc<SessionRecord>),
    /// Redirect the request to `location`, if it is a navigation. There is at most one `Set-Cookie`,
    /// because nginx passes on only one.
    Redirect { location: String, cookie: Option<String> },
    /// A path rule keeps the account out. The value is the URL of the page that says so.
    Forbidden(String),
    /// The host has path rules, and which of them apply is not clear.
    Unclear(UnclearPath),
    /// The host is not registered. The value is the URL of the page that says so.
    Unlisted(String),
    /// No host has ever been registered, so this may be the service's only host under another name.
    NoHostsListed,
}

impl Hosts {
    pub(crate) async fn answer(&self, request: &HostRequest<'_>) -> Result<HostAnswer, Error> {
        let checked = self.host_session(request.host, request.headers).await?;
        let arrival =
            request.address.and_then(|path| path.strip_prefix(CALLBACK_PATH)?.strip_prefix('?'));
        if let (Some(checked), None) = (&checked, arrival) {
            return Ok(self.apply_path_rules(checked, request));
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
        match arrival {
            Some(query) => {
                let session = checked.map(|checked| checked.session);
                self.arrive(&host, query, session.as_deref(), request).await
            }
            None if request.navigation == Navigation::Form => {
                let location = self.form_not_sent(Some(&host.name), request.headers);
                Ok(HostAnswer::Redirect { location, cookie: None })
            }
            None => Ok(self.begin_sign_on(&host, request)),
        }
    }

    fn apply_path_rules(&self, checked: &CheckedSession, request: &HostRequest<'_>) -> HostAnswer {
        let CheckedSession { session, path_rules } = checked;
        let admit =
            |rules: &PathRules| rules.admit(request.address, &Vec::from_iter(session.groups()));
        match path_rules.as_deref().map_or(Ok(true), admit) {
            Ok(true) => HostAnswer::Admit(session.clone()),
            Ok(false) => {
                let path = request.address.unwrap_or("/");
                HostAnswer::Forbidden(Stop::PathRule.url(&self.settings, Some(request.host), path))
            }
            Err(unclear) => HostAnswer::Unclear(unclear),
        }
    }

    /// Returns the session that the host session's cookie stands for. The public origin's own
    /// session cookie is not accepted here.
    pub(crate) async fn host_session(
        &self,
        host: &str,
        headers: &HeaderMap,
    ) -> Result<Option<CheckedSession>, Error> {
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
            if let Some(checked) =
                session.filter(|checked| self.sessions.is_live(&checked.session, now))
            {
                return Ok(Some(checked));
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
    ) -> Result<Option<CheckedSession>, Error> {
        let Some(token) = Token::parse(cookie) else { return Ok(None) };
        // An https host accepts only the `__Host-` cookie, because a sibling subdomain can set a
        // cookie without that prefix.
        let host = self.listed(host).await?.filter(|host| host.origin.is_https() == is_secure);
        let Some(Host { name, client, .. }) = host else { return Ok(None) };
        // A new login in the same browser moves the grant to another session, perhaps between the two
        // reads. So the grant is read again until it names the session that was missing.
        let mut missing = None;
        loop {
            let found = self.store.read().grant::<HostSecrets>(&token.grant, Some(&name)).await?;
            let Some((grant, _)) = found.filter(|(grant, secrets)| {
                grant.is_host_session()
                    && secrets.is_held_by(&token)
                    && grant.client_id == client.id
                    && now < self.sessions.end_of(grant)
                    && missing != Some(grant.session)
            }) else {
                return Ok(None);
            };
            let Some(session) = self.sessions.find(grant.session, now, false).await? else {
                missing = Some(grant.session);
                continue;
            };
            let is_allowed = client.admits(&session)
                && client.settings.accepts(session.grant.acr())
                && self.sessions.borrowed_until(&session, &grant).is_none_or(|end| now < end);
            let path_rules = PathRules::of(&client.settings.path_groups).map(Arc::new);
            return Ok(is_allowed.then(|| CheckedSession { session: session.into(), path_rules }));
        }
    }
}
