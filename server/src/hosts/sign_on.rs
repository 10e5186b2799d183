//! Steps 1 and 3 of cross-domain sign-on, which are on the host.

use std::{collections::BTreeMap, time::Duration};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::{Timestamp, TokenHash};

use super::{
    CALLBACK_PATH, Host, HostAnswer, HostRequest, Hosts, SECOND_ATTEMPT, encode_return_path, field,
    secrets::{HostSecrets, Redemption},
};
use crate::{
    authority::SessionRecord,
    error::Error,
    events::{AuditEvent, GrantEnding, GrantFields, Subject},
    store::Transaction,
    values::{grant_token::Token, redirect::with_query},
};

/// The state cookie lasts long, because a sign-in page may be left open. The state cookie alone
/// gives no access.
const STATE_COOKIE_LIFETIME: Duration = Duration::from_secs(24 * 3600);
/// The most state cookies that second attempts add, and that one exchange uses up besides its own.
const MOST_STATE_COOKIES: usize = 8;

impl Hosts {
    /// Step 1. A state cookie that the browser already has is reused, so that state cookies do not
    /// pile up. Its lifetime is not renewed, or a used cookie could outlive the record of its use.
    pub(super) fn begin_sign_on(&self, host: &Host, request: &HostRequest<'_>) -> HostAnswer {
        let cookies = self.sessions.cookie.at(&host.origin);
        let fresh = self.system.rng.token();
        let is_well_formed =
            |value: &&str| value.len() == fresh.len() && BASE64.decode(value).is_ok();
        let kept = cookies.state_values(request.headers).find(is_well_formed);
        let state = TokenHash::of(kept.unwrap_or(&fresh));
        let cookie = (kept.is_none() && request.navigation.can_sign_on())
            .then(|| cookies.state(state).set(&fresh, STATE_COOKIE_LIFETIME.as_secs()));
        let return_path = encode_return_path(request.address.unwrap_or("/"));
        HostAnswer::Redirect { location: self.login_url(host, state, &return_path), cookie }
    }

    /// Step 3. After the exchange, the browser is redirected here once more, to check that it has
    /// stored the host session's cookie.
    pub(super) async fn arrive(
        &self,
        host: &Host,
        query: &str,
        session: Option<&SessionRecord>,
        request: &HostRequest<'_>,
    ) -> Result<HostAnswer, Error> {
        let cookies = self.sessions.cookie.at(&host.origin);
        let code = Token::parse(&field(query, "code"));
        let return_path = field(query, "return");
        let set_cookie = match &code {
            Some(code) => self.redeem(host, code, session, request).await?,
            None => None,
        };
        let (location, cookie) = if set_cookie.is_some() {
            let check = format!("{}{CALLBACK_PATH}", host.origin);
            (with_query(&check, [("return", &*return_path)]), set_cookie)
        } else if session.is_some() {
            (host.return_url(&return_path), cookies.remove_leftovers(request.headers).pop())
        } else if code.is_some()
            && field(query, SECOND_ATTEMPT.0).is_empty()
            && request.navigation.can_sign_on()
        {
            // The tab may have waited while another tab used the same state cookie. There is no third
            // attempt, because a browser that blocks cookies would loop for ever.
            let fresh = self.system.rng.token();
            let state = TokenHash::of(&fresh);
            let surplus = cookies.nth_state(MOST_STATE_COOKIES - 1, request.headers);
            let cookie = surplus.unwrap_or_else(|| cookies.state(state));
            (
                with_query(&self.login_url(host, state, &return_path), [SECOND_ATTEMPT]),
                Some(cookie.set(&fresh, STATE_COOKIE_LIFETIME.as_secs())),
            )
        } else {
            (
                self.on_public_origin(
                    "host/stopped",
                    &[("host", &host.name), ("return", &return_path)],
                ),
                None,
            )
        };
        Ok(HostAnswer::Redirect { location, cookie })
    }

    fn login_url(&self, host: &Host, state: TokenHash, return_path: &str) -> String {
        let query =
            [("host", &*host.name), ("ticket", &state.to_string()), ("return", return_path)];
        self.on_public_origin("host/login", &query)
    }

    /// Exchanges a sign-on code, and returns the `Set-Cookie` value for the host session. Returns
    /// `None` if the code is refused, or if the browser's `current` host session already stands for
    /// the same session. Either way the code ends, since the host's access log now has it.
    async fn redeem(
        &self,
        host: &Host,
        code: &Token,
        current: Option<&SessionRecord>,
        request: &HostRequest<'_>,
    ) -> Result<Option<String>, Error> {
        let cookie = self.sessions.cookie.at(&host.origin);
        let states = Vec::from_iter(cookie.state_values(request.headers).map(TokenHash::of));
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
            Redemption::Accepted { state, to_store, cookie: session_token }
                if request.navigation.can_sign_on()
                    && use_up_states(&mut transaction, state, &states, now).await?
                    && current.is_none_or(|current| current.token_hash != grant.session) =>
            {
                grant.collect_by = None;
                grant.used_at = now;
                transaction.save_grant(&grant, &to_store).await?;
                let event = AuditEvent::GrantMade(GrantFields::of(&grant, &host.client));
                transaction.record(Subject::id(&account_id), event);
                let session = transaction.read().session(grant.session).await?;
                Some(cookie.set_session(
                    &session_token.expose(),
                    now.seconds_until(self.sessions.end_of(&grant)),
                    session.is_some_and(|session| session.grant.is_borrowed()),
                ))
            }
            Redemption::Accepted { .. } | Redemption::WrongBrowser => {
                transaction.end_grant(&grant, GrantEnding::Refused).await.map(|()| None)?
            }
        };
        transaction.commit().await.map(|()| set_cookie)
    }
}

/// Records the browser's state cookies as used, and returns whether `state` was still unused.
///
/// Their hashes are in URLs, and so in logs. While a state cookie works, whoever reads its hash can
/// get a sign-on code for their own account, which that browser would accept.
async fn use_up_states(
    transaction: &mut Transaction<'_>,
    state: TokenHash,
    presented: &[TokenHash],
    now: Timestamp,
) -> Result<bool, Error> {
    let all = presented.iter().take(MOST_STATE_COOKIES).chain([&state]);
    // In one order, so that two exchanges cannot deadlock.
    let sorted: BTreeMap<_, _> = all.map(|hash| (format!("state cookie {hash}"), *hash)).collect();
    let mut was_unused = false;
    for (text, hash) in sorted {
        let is_first =
            transaction.use_once(TokenHash::of(&text), now + STATE_COOKIE_LIFETIME).await?;
        was_unused |= is_first && hash == state;
    }
    Ok(was_unused)
}
