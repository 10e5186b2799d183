//! The authenticator for joint credentials. It stores a key and a secret salt, and never the
//! password.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use crosslogin_protocol::joint::JointKey;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Exchange, MethodError, random_bytes};
use crate::{
    Error,
    vault::{Entry, Secret},
};

#[derive(Deserialize)]
struct Challenge {
    state: String,
    #[serde(default)]
    name: String,
}

pub(super) async fn authenticate(
    exchange: &Exchange<'_>,
    name: &str,
    key: &Value,
) -> Result<Value, MethodError> {
    let key = JointKey::deserialize(key).map_err(|_| damaged("key in the vault"))?;
    let Challenge { state, .. } = exchange.ask(json!({"step": "start"})).await?;
    Ok(exchange.ask(answer(exchange, &key, name, &state)?).await?)
}

/// Makes a joint credential. Without a seed from an enrolment link, the credential exists only on
/// this device.
pub(super) async fn prepare(
    exchange: &Exchange<'_>,
    seed: Option<&str>,
) -> Result<(Entry, Value), MethodError> {
    let decode = |text| BASE64.decode(text).ok()?.try_into().ok();
    let key = JointKey::grow(
        &seed.map_or(Some(random_bytes()), decode).ok_or_else(|| damaged("link's seed"))?,
    );
    let Challenge { state, name } = exchange.ask(json!({"step": "start"})).await?;
    let finish = answer(exchange, &key, &name, &state)?;
    Ok((Entry::new(exchange.origin, &name, Secret::Joint(json!(key))), finish))
}

fn answer(
    exchange: &Exchange<'_>,
    key: &JointKey,
    name: &str,
    state: &str,
) -> Result<Value, Error> {
    let password = exchange.password.ok_or(Error::NoPassword)?;
    let proof =
        key.prove(password, exchange.origin, state).ok_or_else(|| damaged("key in the vault"))?;
    Ok(json!({"step": "finish", "state": state, "name": name, "credential": proof}))
}

fn damaged(what: &str) -> Error {
    Error::Authenticator(format!("the {what} is damaged"))
}
