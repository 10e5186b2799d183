//! Signing up.

pub(crate) mod name;

use axum::{Json, extract::State};
use crosslogin_protocol::{ErrorCode, SessionId, message::Account};
use serde::Deserialize;
use serde_json::{Value, json};
use webauthn_rs::prelude::PasskeyRegistration;

use crate::{
    Core, Crosslogin, Error, flow,
    http::{Body, Peer, fields},
    methods::passkey::{self, Finish, Stage, StageName},
};

const PURPOSE: &str = "register";

/// Who may make an account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signup {
    /// Nobody, unasked.
    Invite,
    /// Anybody, under any name that is free.
    Open,
}

#[derive(Deserialize)]
struct Start {
    name: String,
}

#[derive(Deserialize)]
struct AndLogIn {
    session_id: Option<SessionId>,
}

pub(crate) async fn register(
    State(crosslogin): State<Crosslogin>,
    peer: Peer,
    Body(body): Body<Value>,
) -> Result<Json<Value>, Error> {
    let core = &crosslogin.0;
    let Stage { step } = fields(&body)?;
    if core.settings.signup != Signup::Open {
        return Err(Error::of(ErrorCode::SignupClosed));
    }
    core.charge(&peer)?;
    if let StageName::Start = step {
        return start(core, fields(&body)?).await.map(Json);
    }
    let AndLogIn { session_id } = fields(&body)?;
    let account = finish(core, &body).await?;
    Ok(Json(match session_id {
        Some(id) => json!(flow::authenticate(&crosslogin, id, &account, &peer).await?),
        None => json!({"status": "registered", "account": account}),
    }))
}

async fn start(core: &Core, request: Start) -> Result<Value, Error> {
    let name = name::checked(&request.name)?;
    // Only to spare the person a passkey that cannot be used: the insert decides.
    if core.store.is_name_taken(&name::key(&name)).await? {
        return Err(Error::of(ErrorCode::NameTaken));
    }
    let id = uuid::Builder::from_random_bytes(core.rng.bytes()).into_uuid();
    let account = Account { id: id.to_string(), name };
    let (options, pending) = core.passkeys.start_registration(&account)?;
    let state = core.open_ceremony(PURPOSE, &(account, pending)).await?;
    Ok(passkey::challenge(&state, &options))
}

async fn finish(core: &Core, body: &Value) -> Result<Account, Error> {
    let Finish { state, credential } = fields(body)?;
    let (account, pending): (Account, PasskeyRegistration) =
        core.close_ceremony(PURPOSE, &state).await?;
    let passkey = core.passkeys.finish_registration(&credential, &pending)?;
    let (key, now) = (name::key(&account.name), core.clock.now());
    core.store.insert_account(&account, &key, &passkey, now).await?;
    tracing::info!(account = ?account.id, "account made");
    Ok(account)
}
