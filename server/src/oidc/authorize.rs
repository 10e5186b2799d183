//! The authorization endpoint. Nothing is stored until a session stands behind the request.

use std::sync::Arc;

use axum::{
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Redirect, Response},
};
use crosslogin_protocol::{ErrorCode, TokenHash};
use serde::{Deserialize, Serialize};

use super::{
    Provider,
    failure::Failure,
    form::Form,
    rules::{
        Authorization, CODE_LIFETIME, Family, Fault, Next, Parameters, Prompted, Requester, Token,
    },
    visit::Halt,
};
use crate::{
    authority::{ClientGrant, ClientRecord, Deed, SessionRecord, Standing},
    error::Error,
    redirect::with_query,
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
    form: Result<Form, Failure>,
) -> Response {
    let next = async {
        let Form { parameters, posted } = form?;
        let (client_id, address) =
            (parameters.require("client_id")?, parameters.require("redirect_uri")?);
        let client = provider.registered(client_id, address, redirect_uris).await?;
        let mut requester =
            Requester { client_id: client_id.into(), address: address.into(), state: None };
        let request = match provider.read(&parameters, &client, &mut requester).await {
            Ok(request) => request,
            Err(Failure::Standard(fault)) => return Ok(provider.refusal(&requester, &fault)),
            Err(failure) => return Err(failure.into()),
        };
        let ticket = Ticket { requester, request, prompted: None };
        // Another site's form comes without the cookie, but the `GET` that follows has it.
        if posted {
            return Ok(provider.resumption(&ticket)?);
        }
        provider.advance(ticket, &client, &headers).await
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
        let ticket = ticket.ok_or(Fault::invalid_request("The ticket is damaged."))?;
        let Requester { client_id, address, .. } = &ticket.requester;
        let client = provider.registered(client_id, address, redirect_uris).await?;
        provider.advance(ticket, &client, &headers).await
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
    ) -> Result<Authorization, Failure> {
        requester.state = Requester::state(parameters)?;
        let mut request = Authorization::read(parameters, client)?;
        if let Some(token) = parameters.get("id_token_hint")? {
            request.expected = Some(self.hint(token, Some(&client.id)).await?.sub);
        }
        Ok(request)
    }

    /// Gives the address that the browser goes to next.
    async fn advance(
        &self,
        mut ticket: Ticket,
        client: &ClientRecord,
        headers: &HeaderMap,
    ) -> Result<String, Halt> {
        let (mut session, now) = (self.sessions.current(headers).await?, self.system.now());
        if let (Some(session), Some(Prompted { former: Some(former), .. })) =
            (&session, ticket.prompted)
        {
            self.retire(former, session).await?;
        }
        let application = &client.settings.name;
        loop {
            match ticket.request.next(client, session.as_deref(), ticket.prompted, now) {
                Err(fault) => return Ok(self.refusal(&ticket.requester, &fault)),
                Ok(Next::LogIn) => {
                    let former = session.map(|it| it.token_hash);
                    ticket.prompted = Some(Prompted { at: now, former });
                    let back = self.resumption(&ticket)?;
                    let query = [("application", &**application), ("return", &back)];
                    return Ok(with_query(&self.path("signin"), query));
                }
                Ok(Next::Forbid(session)) => {
                    let (account, retry) =
                        (session.account().name.clone(), self.resumption(&ticket)?);
                    return Err(Halt::NotAdmitted {
                        application: application.clone(),
                        account,
                        retry,
                    });
                }
                Ok(Next::Grant(granting)) => match self.grant(&ticket, granting).await {
                    // It was ended while this waited for its lock.
                    Err(error) if error.code() == ErrorCode::NoSession => session = None,
                    code => return Ok(self.answer(&ticket.requester, &[("code", &code?.expose())])),
                },
            }
        }
    }

    async fn grant(&self, ticket: &Ticket, presented: &SessionRecord) -> Result<Token, Error> {
        self.limits.charge_token(presented.token_hash)?;
        let Requester { client_id, address, .. } = &ticket.requester;
        let mut transaction = self.store.begin(&presented.account().id).await?;
        let (code, now) = (Token::first(&mut &self.system.rng), self.system.now());
        let (session, _) = transaction.acting(presented, now).await?;
        let grant =
            ClientGrant::new(code.grant.clone(), client_id, &session, now, now + CODE_LIFETIME);
        let family = Family::for_browser(&code, address, &ticket.request, &session);
        transaction.save_grant(&grant, &family).await?;
        transaction.commit().await.map(|()| code)
    }

    /// A login with another device leaves the browser's former session behind, where no logout
    /// would reach it or its grants.
    async fn retire(&self, former: TokenHash, successor: &SessionRecord) -> Result<(), Error> {
        let (account_id, reader) = (&successor.account().id, &mut self.store.read());
        let is_former = |it: &SessionRecord| {
            it.account().id == *account_id && it.token_hash != successor.token_hash
        };
        let Some(former) = reader.session(former).await?.filter(is_former) else { return Ok(()) };
        let keyring = reader.keyring(account_id, self.system.now()).await?;
        match Standing::of(successor, &keyring).may(Deed::End(&former)) {
            Ok(()) => self.sessions.end(&former, Some(successor.token_hash)).await,
            Err(_) => Ok(()),
        }
    }

    fn resumption(&self, ticket: &Ticket) -> Result<String, Error> {
        let sealed = self.sealer.seal(SEALED_AS, ticket, &self.system.rng)?;
        Ok(with_query(&self.path("oidc/resume"), [("ticket", &*sealed)]))
    }

    fn refusal(&self, to: &Requester, fault: &Fault) -> String {
        self.answer(to, &[("error", fault.code), ("error_description", &fault.description)])
    }

    fn answer(&self, to: &Requester, fields: &[(&str, &str)]) -> String {
        let (state, issuer) = (to.state.as_deref().map(|it| ("state", it)), self.issuer());
        with_query(&to.address, fields.iter().copied().chain(state).chain([("iss", &*issuer)]))
    }

    fn send_on(&self, next: Result<String, Halt>, request: &HeaderMap) -> Response {
        match next {
            Ok(address) => Redirect::to(&address).into_response(),
            Err(halt) => self.stop(halt, "account", request),
        }
    }
}
