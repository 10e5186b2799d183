//! The private API's routes by which an application has the phone confirm one action
//! (`docs/confirmations.md`).

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::{Address, ErrorCode, TokenHash};
use serde::{Deserialize, Serialize};
use url::Url;

use super::private_api::RequireApiKey;
use crate::{
    authority::{ClientRecord, SessionRecord},
    error::Error,
    hosts::Hosts,
    http::{Body, BrowserHeaders},
    oidc::Provider,
    sessions::{Confirmed, PendingConfirmation},
};

/// Exactly one of `headers`, `record` and `access_token` names the session.
#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct ConfirmationRequest {
    /// The headers of the browser's request, with its `cookie` or `authorization`.
    #[schema(value_type = Option<HashMap<String, String>>)]
    headers: Option<BrowserHeaders>,
    /// With `headers`: the name of the further host that got the request.
    host: Option<String>,
    /// Behind an adapter: the id of a marked session's record.
    #[schema(value_type = Option<String>)]
    record: Option<TokenHash>,
    /// An OAuth client's access token.
    access_token: Option<String>,
    /// What the phone shows: one line of at most 200 characters.
    text: String,
    /// When asking: where the browser goes afterwards. This is a path, or a URL of the application's.
    return_to: Option<String>,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum AskReply {
    Pending(PendingConfirmation),
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum TakeReply {
    Confirmed(Confirmed),
    Unconfirmed,
}

pub(crate) async fn ask(
    State(hosts): State<Arc<Hosts>>,
    State(provider): State<Arc<Provider>>,
    _: RequireApiKey,
    Body(request): Body<ConfirmationRequest>,
) -> Result<Json<AskReply>, Error> {
    let (session, client) = request.session(&hosts, &provider).await?;
    let return_to = request.return_url(&hosts, client.as_ref())?;
    let asker = (&*session, client.as_ref());
    let pending =
        hosts.sessions.ask_for_application(&hosts.limits, asker, &request.text, return_to);
    Ok(Json(AskReply::Pending(pending.await?)))
}

pub(crate) async fn take(
    State(hosts): State<Arc<Hosts>>,
    State(provider): State<Arc<Provider>>,
    _: RequireApiKey,
    Body(request): Body<ConfirmationRequest>,
) -> Result<Json<TakeReply>, Error> {
    let (session, client) = request.session(&hosts, &provider).await?;
    let confirmed = hosts.sessions.take_for_application((&session, client.as_ref()), &request.text);
    Ok(Json(confirmed.await?.map_or(TakeReply::Unconfirmed, TakeReply::Confirmed)))
}

impl ConfirmationRequest {
    /// Returns the session, and the application that it was presented to, unless that is the service.
    async fn session(
        &self,
        hosts: &Hosts,
        provider: &Provider,
    ) -> Result<(Arc<SessionRecord>, Option<ClientRecord>), Error> {
        let sessions = &hosts.sessions;
        let further_host = self
            .host
            .as_deref()
            .map(str::to_ascii_lowercase)
            .filter(|host| host != hosts.settings.url.domain());
        let found = match (&self.headers, self.record, &self.access_token) {
            (Some(BrowserHeaders(headers)), None, None) => match further_host {
                Some(host) => {
                    let client = hosts.store.read().client_at(&host).await?;
                    hosts
                        .host_session(&host, headers)
                        .await?
                        .map(|checked| checked.session)
                        .zip(client.map(Some))
                }
                None => sessions.current_for_service(headers).await?.zip(Some(None)),
            },
            (None, Some(record), None) if hosts.settings.adapter => {
                sessions.by_token(record).await?.zip(Some(None))
            }
            (None, None, Some(token)) => match provider.browser_session_of(token).await? {
                Some((session, client)) => {
                    sessions.without_use(session).await?.zip(Some(Some(client)))
                }
                None => None,
            },
            _ => {
                return Err(Error::invalid(
                    "Name the session with exactly one of headers, access_token and, behind an adapter, record.",
                ));
            }
        };
        found.ok_or(Error::new(
            ErrorCode::NoSession,
            "The browser has no session, or that session has ended.",
        ))
    }

    /// Refuses a URL that could be an open redirect.
    fn return_url(
        &self,
        hosts: &Hosts,
        client: Option<&ClientRecord>,
    ) -> Result<Option<String>, Error> {
        let Some(target) = &self.return_to else { return Ok(None) };
        let public_origin = hosts.settings.url.origin.to_string();
        let own: Vec<String> = match client {
            Some(client) => [&client.settings.origins[..], &client.settings.redirect_uris].concat(),
            None => vec![public_origin],
        };
        let mut own =
            own.iter().filter_map(|url| Url::parse(url).ok()).filter(|url| url.origin().is_tuple());
        let is_asking_host = |url: &Url| {
            self.host.as_deref().is_none_or(|host| {
                url.host_str().is_some_and(|name| name.eq_ignore_ascii_case(host))
            })
        };
        let url = match target.parse::<Address>() {
            Ok(path) => own
                .find(is_asking_host)
                .map(|url| format!("{}{path}", url.origin().ascii_serialization())),
            Err(_) => Url::parse(target)
                .ok()
                .filter(|url| {
                    matches!(url.scheme(), "http" | "https")
                        && own.any(|own| own.origin() == url.origin())
                })
                .map(String::from),
        };
        url.map(Some).ok_or_else(|| {
            Error::invalid(
                "return_to must be a path, or a URL on one of the application's origins.",
            )
        })
    }
}
