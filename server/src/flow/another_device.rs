//! "Log in another device": a session starts a login that has no login link, and that goes to the
//! browser that opens its verification URL (docs/protocol.md, "The verification URL"). The
//! enrolment of a browser is such a login too ("Known browsers only").

use std::sync::Arc;

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{
    ErrorCode, SameOriginPath,
    message::Authenticated,
    server::{self, Arrival, Guard},
};
use serde::{Deserialize, Serialize};

use super::{Logins, update::LoginUpdate};
use crate::{
    authority::{Action, Identity, Principal},
    error::Error,
    http::{Body, Limits, Peer},
    sessions::pairing::{Paired, Pairing},
    store::{LoginDraft, Transaction},
};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct AnotherDeviceRequest {
    /// Whether the browser that finishes the login becomes an enrolled browser.
    #[serde(default)]
    enrol_browser: bool,
}

/// The login path's `authenticated` reply, with a verification URL.
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct Started {
    #[schema(inline)]
    status: Status,
    #[serde(flatten)]
    pub(crate) login: Authenticated,
    /// The path of the verification URL, to open on the other device.
    #[schema(value_type = String)]
    pub(crate) address: SameOriginPath,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
enum Status {
    Authenticated,
}

pub(crate) async fn another_device(
    State(logins): State<Arc<Logins>>,
    State(limits): State<Arc<Limits>>,
    peer: Peer,
    headers: HeaderMap,
    Body(AnotherDeviceRequest { enrol_browser }): Body<AnotherDeviceRequest>,
) -> Result<Json<Started>, Error> {
    let presented = logins.sessions.required(&headers).await?;
    limits.charge_edit(presented.token_hash)?;
    let account = presented.account();
    let mut transaction = logins.store.begin(&account.id).await?;
    let now = logins.system.now();
    let (session, credential_set) =
        transaction.reread_session_with_credentials(&presented, now).await?;
    logins.refuse_if_pairing_is_required(&mut transaction, &account.id).await?;
    let action = if enrol_browser { Action::EnrolBrowser } else { Action::LogInAnotherDevice };
    Principal::of(&session, &credential_set).may(action)?;

    let started_by = Some(session.token_hash);
    let authenticated_at = Some(session.authenticated_at());
    let identity = Identity { started_by, authenticated_at, ..session.grant.identity };
    logins.start_without_link(transaction, identity, enrol_browser, &peer).await.map(Json)
}

impl Logins {
    /// Starts a browser's enrolment behind an adapter, where the service has just vouched for the
    /// phone's own session.
    pub(crate) async fn enrol_browser_for(
        &self,
        mut identity: Identity,
        peer: &Peer,
    ) -> Result<Started, Error> {
        let mut transaction = self.store.begin(&identity.account.id).await?;
        transaction.read().check_not_revoked(&identity).await?;
        self.refuse_if_pairing_is_required(&mut transaction, &identity.account.id).await?;
        identity.authenticated_at = Some(self.system.now());
        self.start_without_link(transaction, identity, true, peer).await
    }

    /// A browser that opens a verification URL sends no pairing proof.
    async fn refuse_if_pairing_is_required(
        &self,
        transaction: &mut Transaction<'_>,
        account_id: &str,
    ) -> Result<(), Error> {
        match self.enrolments.check(&mut transaction.read(), account_id, &Paired::default()).await?
        {
            Pairing::Missing => Err(Error::of(ErrorCode::PairingRequired)),
            Pairing::Enrolled(_) | Pairing::Optional => Ok(()),
        }
    }

    async fn start_without_link(
        &self,
        transaction: Transaction<'_>,
        identity: Identity,
        enrol_browser: bool,
        peer: &Peer,
    ) -> Result<Started, Error> {
        let rules = &self.settings.rules;
        if enrol_browser && rules.guard == Guard::Off {
            return Err(Error::invalid("Relay protection is off, so no browser is remembered."));
        }
        let mut app = Arrival::new(identity.account.clone());
        app.network = peer.network();
        app.context = serde_json::to_value(identity)?;
        let now = self.system.now();
        let (login, authenticated, code) = match enrol_browser {
            true => server::start_browser_enrolment(&app, rules, now, &mut &self.system.rng),
            false => server::start_at_address(&app, rules, now, &mut &self.system.rng),
        };
        let mut update = LoginUpdate::to(LoginDraft::default());
        update.draft.login = Some(login);
        if !update.save(&self.sessions, transaction, now).await? {
            return Err(Error::internal("two logins drew the same address"));
        }
        let address = self.settings.url.verification_path(code, peer.has_short_url);
        Ok(Started { status: Status::Authenticated, login: authenticated, address })
    }
}
