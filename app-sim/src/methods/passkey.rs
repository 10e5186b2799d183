//! The two steps of a WebAuthn ceremony.

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Exchange, MethodError, authenticator};
use crate::vault::{Entry, Secret, StoredPasskey};

#[derive(Deserialize)]
struct Challenge {
    state: String,
    options: Value,
}

pub(super) async fn authenticate(
    exchange: &Exchange<'_>,
    passkey: &StoredPasskey,
) -> Result<Value, MethodError> {
    let Challenge { state, options } = exchange.ask(json!({"step": "start"})).await?;
    let credential = authenticator::sign(exchange.origin, options, passkey).await?;
    Ok(exchange.ask(json!({"step": "finish", "state": state, "credential": credential})).await?)
}

pub(super) async fn prepare(exchange: &Exchange<'_>) -> Result<(Entry, Value), MethodError> {
    let Challenge { state, options } = exchange.ask(json!({"step": "start"})).await?;
    let (credential, name, passkey) = authenticator::create(exchange.origin, options).await?;
    let finish = json!({"step": "finish", "state": state, "credential": credential});
    Ok((Entry::new(exchange.origin, &name, Secret::Passkey(passkey)), finish))
}
