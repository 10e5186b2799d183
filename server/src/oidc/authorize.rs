//! The authorization endpoint. Nothing is stored until a session stands behind the request.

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
    authority::{ClientRecord, SessionRecord},
    error::Error,
    pages::ErrorPage,
    values::redirect::with_query,
};

const SEALED_AS: &str = "an authorization request";

/// A request that has been checked, as it travels through the sign-in page.
#[derive(Serialize, Deserialize)]
struct Ticket {
    requester: Requester,
    request: Authorization,
    prompted: Option<Prompted>,
}

pub(crate) async fn ask(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    form: Result<Form, OAuthError>,
) -> Response {
    let next = async {
        let Form { parameters, posted } = form?;
        let (client_id, address) =
            (parameters.require("client_id")?, parameters.require("redirect_uri")?);
        let client = provider.registered(client_id, address, redirect_uris).await?;
        let mut requester =
            Requester { client_id: client_id.into(), address: address.into(), state: None };
        let next = async {
            let request = provider.read(&parameters, &client, &mut requester).await?;
            let ticket = Ticket { requester: requester.clone(), request, prompted: None };
            // Another site's form comes without the cookie, but the `GET` that follows has it.
            match posted {
                true => Ok(Ok(provider.resumption(&ticket)?)),
                false => provider.advance(ticket, &client, &headers).await,
            }
        };
        next.await.unwrap_or_else(|error| Ok(provider.refusal(&requester, error)))
    };
    provider.send_on(next.await, &headers)
}

pub(crate) async fn resume(
    State(provider): State<Arc<Provider>>,
    headers: HeaderMap,
    Form { parameters, .. }: Form,
) -> Response {
    let next = async {
        let ticket = provider.sealer.open::<Ticket>(SEALED_AS, parameters.require("ticket")?);
        let ticket = ticket.ok_or(OAuthError::invalid_request("The ticket is damaged."))?;
        let Requester { client_id, address, .. } = &ticket.requester;
        let client = provider.registered(client_id, address, redirect_uris).await?;
        let requester = ticket.requester.clone();
        let next = provider.advance(ticket, &client, &headers).await;
        next.unwrap_or_else(|error| Ok(provider.refusal(&requester, error)))
    };
    provider.send_on(next.await, &headers)
}

fn redirect_uris(client: &ClientRecord) -> &[String] {
    &client.settings.redirect_uris
}

impl Provider {
    /// The state comes first, since a refusal of the rest must carry it.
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

    /// Gives the address that the browser goes to next. A failure is for the client to hear of.
    async fn advance(
        &self,
        mut ticket: Ticket,
        client: &ClientRecord,
        headers: &HeaderMap,
    ) -> Result<Result<String, ErrorPage>, OAuthError> {
        let (mut session, now) = (self.sessions.current(headers).await?, self.system.now());
        let application = &client.settings.name;
        loop {
            match ticket.request.next(client, session.as_deref(), ticket.prompted, now)? {
                Next::LogIn => {
                    let former = session.map(|it| it.token_hash);
                    ticket.prompted = Some(Prompted { at: now, former });
                    let back = self.resumption(&ticket)?;
                    let query = [("application", &**application), ("return", &back)];
                    // The page must not take the session that it finds for the one that is asked for.
                    let query = query.into_iter().chain(former.map(|_| ("again", "1")));
                    return Ok(Ok(with_query(&self.path("signin"), query)));
                }
                Next::Forbid(session) => {
                    let account = session.account().name.clone();
                    let retry = self.resumption(&ticket)?;
                    let page = ErrorPage::not_admitted(
                        application.clone(),
                        account,
                        &retry,
                        &self.settings,
                    );
                    return Ok(Err(page));
                }
                Next::Grant(granting) => match self.grant(&ticket, granting).await {
                    // It was ended while this waited for its lock.
                    Err(error) if error.code() == ErrorCode::NoSession => session = None,
                    code => {
                        return Ok(
                            Ok(self.answer(&ticket.requester, &[("code", &code?.expose())])),
                        );
                    }
                },
            }
        }
    }

    async fn grant(&self, ticket: &Ticket, presented: &SessionRecord) -> Result<Token, Error> {
        self.limits.charge_token(presented.token_hash)?;
        let Requester { client_id, address, .. } = &ticket.requester;
        let family = |code: &Token, session: &SessionRecord| {
            Family::for_browser(code, address, &ticket.request, session)
        };
        self.sessions.offer_code(presented, client_id, None, family).await
    }

    fn resumption(&self, ticket: &Ticket) -> Result<String, Error> {
        let sealed = self.sealer.seal(SEALED_AS, ticket, &self.system.rng)?;
        Ok(with_query(&self.path("oidc/resume"), [("ticket", &*sealed)]))
    }

    fn refusal(&self, to: &Requester, error: OAuthError) -> String {
        if let Some(source) = &error.source {
            source.log();
        }
        self.answer(to, &[("error", error.code), ("error_description", &error.description)])
    }

    fn answer(&self, to: &Requester, fields: &[(&str, &str)]) -> String {
        let (state, issuer) = (to.state.as_deref().map(|it| ("state", it)), self.issuer());
        with_query(&to.address, fields.iter().copied().chain(state).chain([("iss", &*issuer)]))
    }

    fn send_on(&self, next: Result<String, ErrorPage>, request: &HeaderMap) -> Response {
        match next {
            Ok(address) => Redirect::to(&address).into_response(),
            Err(page) => self.show(page, "account", request),
        }
    }
}
