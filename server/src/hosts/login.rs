//! The step of a hand-over that is on the public origin, and the page on which one ends badly.

use std::sync::Arc;

use axum::{
    extract::{RawQuery, State},
    http::{HeaderMap, StatusCode},
    response::{IntoResponse, Redirect, Response},
};
use crosslogin_protocol::{ErrorCode, TokenHash};

use super::{ARRIVAL, Host, Hosts, field, secrets::Pass};
use crate::{
    authority::SessionRecord,
    error::Error,
    pages::{ErrorPage, as_an_address},
    values::{grant_token::Token, redirect::with_query},
};

pub(crate) async fn login(
    State(hosts): State<Arc<Hosts>>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Response {
    let next = hosts.next(&query.unwrap_or_default(), &headers).await;
    match next.unwrap_or_else(|error| Err(ErrorPage::unavailable(error))) {
        Ok(address) => Redirect::to(&address).into_response(),
        Err(stop) => stop.page(&hosts.settings, &headers),
    }
}

pub(crate) async fn stopped(
    State(hosts): State<Arc<Hosts>>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Response {
    let query = query.unwrap_or_default();
    let stop = hosts.listed(&field(&query, "host")).await.map(|it| hosts.stop(it.as_ref(), &query));
    stop.unwrap_or_else(ErrorPage::unavailable).page(&hosts.settings, &headers)
}

impl Hosts {
    /// Where the browser goes.
    async fn next(
        &self,
        query: &str,
        headers: &HeaderMap,
    ) -> Result<Result<String, ErrorPage>, Error> {
        let [name, ticket, back] = ["host", "ticket", "return"].map(|it| field(query, it));
        let (host, hash) =
            match (self.listed(&name).await?, serde_json::from_value((&*ticket).into())) {
                (Some(host), Ok(hash)) => (host, hash),
                (host, _) => return Ok(Err(self.stop(host.as_ref(), query))),
            };
        let (url, application) = (&self.settings.url, &host.client.settings.name);
        let request = [("host", &*name), ("ticket", &ticket), ("return", &back)];
        let here = with_query(url.path("host/login").as_str(), request);
        let sign_in = [("application", &**application), ("return", &here)];
        let sign_in = with_query(url.path("signin").as_str(), sign_in);

        let Some(session) = self.sessions.current(headers).await? else { return Ok(Ok(sign_in)) };
        if !host.client.admits(&session) {
            let (application, account) = (application.clone(), session.account().name.clone());
            return Ok(Err(ErrorPage::not_admitted(application, account, &here, &self.settings)));
        }
        Ok(Ok(match self.offer(&host, hash, &session).await {
            // It was ended while this waited for its lock.
            Err(error) if error.code() == ErrorCode::NoSession => sign_in,
            code => {
                let arrival = format!("{}{ARRIVAL}", host.origin);
                with_query(&arrival, [("code", &*code?.expose()), ("return", &back)])
            }
        }))
    }

    async fn offer(
        &self,
        host: &Host,
        ticket: TokenHash,
        presented: &SessionRecord,
    ) -> Result<Token, Error> {
        self.limits.charge_token(presented.token_hash)?;
        let pass = |code: &Token, _: &SessionRecord| Pass::Offered { code: code.hash(), ticket };
        self.sessions.offer_code(presented, &host.client.id, Some(&host.name), pass).await
    }

    fn stop(&self, host: Option<&Host>, query: &str) -> ErrorPage {
        match host {
            Some(host) => ErrorPage {
                names: vec![("application", host.client.settings.name.clone())],
                ..ErrorPage::new("not_handed_over", "again", host.address(&field(query, "return")))
            },
            None => ErrorPage {
                status: StatusCode::FORBIDDEN,
                quoted: as_an_address(&field(query, "host")),
                ..ErrorPage::new(
                    "unlisted",
                    "account",
                    self.settings.url.path("account").to_string(),
                )
            },
        }
    }
}
