//! The authorization endpoint (OpenID Connect Core, section 3.1.2). Nothing is stored until the
//! browser has a session.

use std::sync::Arc;

use axum::{extract::State, http::HeaderMap, response::Response};
use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::{Deserialize, Serialize};

use super::{
    Provider,
    form::Form,
    outcome::Outcome,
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
/// In seconds. After a slower login, the person is asked once more whether to continue.
const PROMPTED_COOKIE_LIFETIME: u64 = 3600;

/// A validated authorization request. The browser carries it through the sign-in page, encrypted
/// and authenticated, in the parameter `ticket`.
#[derive(Serialize, Deserialize)]
pub(super) struct SealedRequest {
    pub(super) requester: Requester,
    request: Authorization,
    prompted: Option<Prompted>,
    /// The hash of the cookie of the browser that was prompted. Anybody can get a ticket, and pass
    /// that ticket to a browser which has just logged in for something else.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    prompted_browser: Option<TokenHash>,
    /// The session that was asked whether to continue. Only that page's link has this ticket.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    agreed_by: Option<TokenHash>,
}

/// Handles an authorization request from a client.
pub(crate) async fn ask(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    form: Result<Form, OAuthError>,
) -> Response {
    let response = async {
        let Form { parameters, posted } = form?;
        let client_id = parameters.require("client_id")?;
        let redirect_uri = parameters.require("redirect_uri")?;
        let client = provider.registered(client_id, redirect_uri, redirect_uris).await?;
        let mut requester = Requester {
            client_id: client_id.into(),
            redirect_uri: redirect_uri.into(),
            state: None,
            form_post: false,
        };
        let outcome = async {
            let request = provider.read(&parameters, &client, &mut requester).await?;
            let sealed = SealedRequest {
                requester: requester.clone(),
                request,
                prompted: None,
                prompted_browser: None,
                agreed_by: None,
            };
            // A cross-site `POST` lacks the `SameSite=Lax` session cookie, so redirect to a `GET`,
            // which has the cookie.
            match posted {
                true => Ok(Outcome::Redirect { url: provider.resume_url(&sealed)?, cookie: None }),
                false => provider.advance(sealed, &client, &headers).await,
            }
        };
        let outcome = outcome.await;
        Ok(provider.respond(outcome, &requester, &client, &headers))
    };
    response.await.unwrap_or_else(|page| provider.show(page, "account", &headers))
}

/// Continues a sealed request when the browser returns from the sign-in page, from the page that
/// asks whether to continue, or from the redirect after a `POST`.
pub(crate) async fn resume(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Response {
    let response = async {
        let sealed = provider.unsealed(&parameters)?;
        let Requester { client_id, redirect_uri, .. } = &sealed.requester;
        let client = provider.registered(client_id, redirect_uri, redirect_uris).await?;
        let requester = sealed.requester.clone();
        let outcome = match parameters.get("cancel")? {
            Some(_) => Err(OAuthError::new("access_denied", "The person has cancelled.")),
            None => provider.advance(sealed, &client, &headers).await,
        };
        Ok(provider.respond(outcome, &requester, &client, &headers))
    };
    response.await.unwrap_or_else(|page| provider.show(page, "account", &headers))
}

fn redirect_uris(client: &ClientRecord) -> &[String] {
    &client.settings.redirect_uris
}

impl Provider {
    pub(super) fn unsealed(&self, parameters: &Parameters) -> Result<SealedRequest, OAuthError> {
        let sealed = self.sealer.open(SEALED_AS, parameters.require("ticket")?);
        sealed.ok_or(OAuthError::invalid_request("The ticket is damaged."))
    }

    /// Validates the request.
    async fn read(
        &self,
        parameters: &Parameters,
        client: &ClientRecord,
        requester: &mut Requester,
    ) -> Result<Authorization, OAuthError> {
        requester.read(parameters)?;
        let mut request = Authorization::read(parameters, client)?;
        if let Some(token) = parameters.get("id_token_hint")? {
            request.expected = Some(self.hint(token, Some(&client.id)).await?.sub);
        }
        Ok(request)
    }

    /// Decides what the browser gets next. An error is for the client's redirect URI.
    async fn advance(
        &self,
        mut sealed: SealedRequest,
        client: &ClientRecord,
        headers: &HeaderMap,
    ) -> Result<Outcome, OAuthError> {
        let mut session = self.sessions.current(headers).await?;
        let now = self.system.now();
        let application = &client.settings.name;
        loop {
            match sealed.request.next(client, session.as_deref(), sealed.prompted, now)? {
                next @ (Next::LogIn | Next::LogInAnotherWay) => {
                    let is_unmet = matches!(next, Next::LogInAnotherWay);
                    let former = session.map(|session| session.token_hash);
                    sealed.prompted = Some(Prompted { at: now, former });
                    let cookie = self.mark_prompted_browser(&mut sealed, client);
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
                    return Ok(Outcome::Redirect {
                        url: with_query(&self.path("signin"), query),
                        cookie,
                    });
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
                    return Ok(Outcome::Stop(page));
                }
                Next::Grant(asked)
                    if sealed.requester.needs_agreement(client, &self.issuer())
                        && !self.has_agreed(&sealed, asked, headers) =>
                {
                    if sealed.request.silent {
                        let description = "The person must agree before a public client on this device gets a code.";
                        return Err(OAuthError::new("consent_required", description));
                    }
                    let cancel = with_query(&self.resume_url(&sealed)?, [("cancel", "1")]);
                    sealed.agreed_by = Some(asked.token_hash);
                    let account = asked.account().name.clone();
                    return Ok(Outcome::Ask {
                        account,
                        proceed: self.resume_url(&sealed)?,
                        cancel,
                    });
                }
                Next::Grant(granting) => match self.grant(&sealed, client, granting).await {
                    // The session was revoked while this request waited for the account's lock.
                    Err(error) if error.code() == ErrorCode::NoSession => session = None,
                    code => return Ok(Outcome::Code(code?)),
                },
            }
        }
    }

    /// A login for this very request counts as agreement, since the sign-in page names the client.
    fn has_agreed(
        &self,
        sealed: &SealedRequest,
        session: &SessionRecord,
        headers: &HeaderMap,
    ) -> bool {
        let browser = self.sessions.cookie.prompted().read(headers).map(TokenHash::of);
        let has_logged_in =
            sealed.prompted.is_some_and(|prompt| prompt.is_met_by(session, self.system.now()));
        sealed.agreed_by == Some(session.token_hash)
            || has_logged_in && browser.is_some() && browser == sealed.prompted_browser
    }

    /// Binds the request to this browser, if a login is to count as agreement. Returns the `Set-Cookie`.
    fn mark_prompted_browser(
        &self,
        sealed: &mut SealedRequest,
        client: &ClientRecord,
    ) -> Option<String> {
        if !sealed.requester.needs_agreement(client, &self.issuer()) {
            return None;
        }
        let value = self.system.rng.token();
        sealed.prompted_browser = Some(TokenHash::of(&value));
        Some(self.sessions.cookie.prompted().set(&value, PROMPTED_COOKIE_LIFETIME))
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
}
