//! The authorization endpoint (OpenID Connect Core, section 3.1.2). Nothing is stored until the
//! browser has a session.

use std::sync::Arc;

use axum::{
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Redirect, Response},
};
use crosslogin_protocol::ErrorCode;
use serde::{Deserialize, Serialize};

use super::{
    Provider,
    form::Form,
    rules::{Authorization, Family, Next, OAuthError, Parameters, Prompted, Requester, Token},
};
use crate::{
    authority::{Acr, ClientRecord, SessionRecord},
    error::Error,
    pages::ErrorPage,
    sessions::Offer,
    values::redirect::with_query,
};

const SEALED_AS: &str = "an authorization request";

/// A validated authorization request. The browser carries it through the sign-in page, encrypted
/// and authenticated, in the parameter `ticket`.
#[derive(Serialize, Deserialize)]
struct SealedRequest {
    requester: Requester,
    request: Authorization,
    prompted: Option<Prompted>,
}

/// Handles an authorization request from a client.
pub(crate) async fn ask(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    form: Result<Form, OAuthError>,
) -> Response {
    let next = async {
        let Form { parameters, posted } = form?;
        let client_id = parameters.require("client_id")?;
        let redirect_uri = parameters.require("redirect_uri")?;
        let client = provider.registered(client_id, redirect_uri, redirect_uris).await?;
        let mut requester = Requester {
            client_id: client_id.into(),
            redirect_uri: redirect_uri.into(),
            state: None,
        };
        let next = async {
            let request = provider.read(&parameters, &client, &mut requester).await?;
            let sealed = SealedRequest { requester: requester.clone(), request, prompted: None };
            // A cross-site `POST` lacks the `SameSite=Lax` session cookie, so redirect to a `GET`,
            // which has the cookie.
            match posted {
                true => Ok(Ok(provider.resume_url(&sealed)?)),
                false => provider.advance(sealed, &client, &headers).await,
            }
        };
        next.await.unwrap_or_else(|error| Ok(provider.error_url(&requester, error)))
    };
    provider.redirect_or_show(next.await, &headers)
}

/// Continues a sealed request when the browser returns from the sign-in page, or from the redirect
/// after a `POST`.
pub(crate) async fn resume(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Response {
    let next = async {
        let sealed =
            provider.sealer.open::<SealedRequest>(SEALED_AS, parameters.require("ticket")?);
        let sealed = sealed.ok_or(OAuthError::invalid_request("The ticket is damaged."))?;
        let Requester { client_id, redirect_uri, .. } = &sealed.requester;
        let client = provider.registered(client_id, redirect_uri, redirect_uris).await?;
        let requester = sealed.requester.clone();
        let next = provider.advance(sealed, &client, &headers).await;
        next.unwrap_or_else(|error| Ok(provider.error_url(&requester, error)))
    };
    provider.redirect_or_show(next.await, &headers)
}

fn redirect_uris(client: &ClientRecord) -> &[String] {
    &client.settings.redirect_uris
}

impl Provider {
    /// Validates the request. `state` is read first, because an error response about any other
    /// parameter must include `state`.
    async fn read(
        &self,
        parameters: &Parameters,
        client: &ClientRecord,
        requester: &mut Requester,
    ) -> Result<Authorization, OAuthError> {
        requester.state = Requester::state(parameters)?;
        let mut request = Authorization::read(parameters, client)?;
        if let Some(token) = parameters.get("id_token_hint")? {
            request.expected = Some(self.hint(token, Some(&client.id)).await?.sub);
        }
        Ok(request)
    }

    /// Returns the URL that the browser goes to next, or an error page for the person. The outer
    /// error is for the client's redirect URI.
    async fn advance(
        &self,
        mut sealed: SealedRequest,
        client: &ClientRecord,
        headers: &HeaderMap,
    ) -> Result<Result<String, ErrorPage>, OAuthError> {
        let mut session = self.sessions.current(headers).await?;
        let now = self.system.now();
        let application = &client.settings.name;
        loop {
            match sealed.request.next(client, session.as_deref(), sealed.prompted, now)? {
                next @ (Next::LogIn | Next::LogInAnotherWay) => {
                    let is_unmet = matches!(next, Next::LogInAnotherWay);
                    let former = session.map(|session| session.token_hash);
                    sealed.prompted = Some(Prompted { at: now, former });
                    let return_url = self.resume_url(&sealed)?;
                    let query = [("application", &**application), ("return", &return_url)];
                    // `again` makes the sign-in page ask for a new login although the browser has a
                    // session, here or at the upstream provider.
                    let again = former.is_some()
                        || (self.settings.upstream.is_some() && sealed.request.max_age.is_some());
                    let accepted = sealed.request.accepted(client);
                    let limited = (accepted != Acr::ALL).then(|| Acr::join(&accepted));
                    let query = query
                        .into_iter()
                        .chain(limited.as_deref().map(|values| ("acr", values)))
                        .chain(again.then_some(("again", "1")))
                        .chain(is_unmet.then_some(("unmet", "1")));
                    return Ok(Ok(with_query(&self.path("signin"), query)));
                }
                Next::Forbid(session) => {
                    let account = session.account().name.clone();
                    let retry = self.resume_url(&sealed)?;
                    let page = ErrorPage::not_admitted(
                        application.clone(),
                        account,
                        &retry,
                        &self.settings,
                    );
                    return Ok(Err(page));
                }
                Next::Grant(granting) => match self.grant(&sealed, client, granting).await {
                    // The session was revoked while this request waited for the account's lock.
                    Err(error) if error.code() == ErrorCode::NoSession => session = None,
                    code => {
                        return Ok(Ok(
                            self.response_url(&sealed.requester, &[("code", &code?.expose())])
                        ));
                    }
                },
            }
        }
    }

    /// Stores a new OAuth grant, and returns its authorization code.
    async fn grant(
        &self,
        sealed: &SealedRequest,
        client: &ClientRecord,
        presented: &SessionRecord,
    ) -> Result<Token, Error> {
        self.limits.charge_token(presented.token_hash)?;
        let Requester { client_id, redirect_uri, .. } = &sealed.requester;
        let family = |code: &Token, session: &SessionRecord| {
            Family::for_browser(code, redirect_uri, &sealed.request, session)
        };
        let is_offline = sealed.request.offline_access && client.settings.offline_access;
        let offer = if is_offline { Offer::OfflineAccess } else { Offer::Tokens };
        self.sessions.offer_code(presented, client_id, offer, family).await
    }

    /// Seals the request, and returns the URL that resumes it.
    fn resume_url(&self, sealed: &SealedRequest) -> Result<String, Error> {
        let ciphertext = self.sealer.seal(SEALED_AS, sealed, &self.system.rng)?;
        Ok(with_query(&self.path("oidc/resume"), [("ticket", &*ciphertext)]))
    }

    /// Returns the URL of an error response (OpenID Connect Core, section 3.1.2.6).
    fn error_url(&self, to: &Requester, error: OAuthError) -> String {
        if let Some(source) = &error.source {
            source.log();
        }
        self.response_url(to, &[("error", error.code), ("error_description", &error.description)])
    }

    /// Returns the redirect URI with the response's parameters. `iss` lets the client detect a
    /// mix-up attack (RFC 9207).
    fn response_url(&self, to: &Requester, fields: &[(&str, &str)]) -> String {
        let state = to.state.as_deref().map(|state| ("state", state));
        let issuer = self.issuer();
        with_query(&to.redirect_uri, fields.iter().copied().chain(state).chain([("iss", &*issuer)]))
    }

    fn redirect_or_show(&self, next: Result<String, ErrorPage>, request: &HeaderMap) -> Response {
        match next {
            Ok(url) => Redirect::to(&url).into_response(),
            Err(page) => self.show(page, "account", request),
        }
    }
}
