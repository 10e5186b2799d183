//! Passkeys, through webauthn-rs.

use async_trait::async_trait;
use crosslogin_protocol::{ErrorCode, message::Account};
use serde::Deserialize;
use serde_json::{Value, json};
use webauthn_rs::prelude::{
    Credential, DiscoverableAuthentication, Passkey, PasskeyRegistration, PublicKeyCredential,
    RegisterPublicKeyCredential, Uuid, Webauthn, WebauthnBuilder, WebauthnError,
};

use super::{Method, Progress, Step, ceremony};
use crate::{BuildError, Core, Error, builder::Settings};

/// Where WebAuthn's authenticator data says that a passkey can be backed up.
const FLAGS_OFFSET: usize = 32;
const BACKUP_ELIGIBLE: u8 = 0x08;

/// The two requests of a WebAuthn ceremony.
#[derive(Deserialize)]
pub(crate) struct Stage {
    pub(crate) step: StageName,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum StageName {
    Start,
    Finish,
}

/// The fields of the second request.
#[derive(Deserialize)]
pub(crate) struct Finish<T> {
    pub(crate) state: String,
    pub(crate) credential: T,
}

/// The reply to the first request.
pub(crate) fn challenge(state: &str, options: &Value) -> Value {
    json!({"status": "challenge", "state": state, "options": options})
}

pub(crate) struct PasskeyMethod;

#[async_trait]
impl Method for PasskeyMethod {
    fn name(&self) -> &str {
        "passkey"
    }

    async fn step(&self, step: Step<'_>) -> Result<Progress, Error> {
        match step.fields::<Stage>()?.step {
            StageName::Start => {
                let (options, pending) = step.core.passkeys.start_authentication()?;
                let state = step.remember(&pending).await?;
                Ok(Progress::Continue(challenge(&state, &options)))
            }
            StageName::Finish => {
                let Finish { state, credential } = step.fields()?;
                let pending = step.recall(&state).await?;
                let account = verify(step.core, &credential, pending).await?;
                Ok(Progress::Authenticated(account))
            }
        }
    }
}

async fn verify(
    core: &Core,
    assertion: &PublicKeyCredential,
    pending: DiscoverableAuthentication,
) -> Result<Account, Error> {
    let found = core.store.passkey(assertion.get_credential_id()).await?;
    let owned = |(account, _): &(Account, Credential)| {
        let handle = assertion.get_user_unique_id().map(Uuid::from_slice);
        handle.is_some_and(|handle| handle.is_ok_and(|id| id.to_string() == account.id))
    };
    let Some((account, mut credential)) = found.filter(owned) else {
        let description = "This passkey is not registered here.";
        return Err(Error::new(ErrorCode::AuthenticationFailed, description));
    };

    // Providers start to sync passkeys that were made before they could. webauthn-rs refuses that
    // change, so it is made first; the flag is signed, and is kept only if the signature holds.
    let flags = assertion.response.authenticator_data.get(FLAGS_OFFSET);
    credential.backup_eligible |= flags.is_some_and(|flags| flags & BACKUP_ELIGIBLE != 0);

    let mut passkey = Passkey::from(credential);
    let Passkeys(webauthn) = &core.passkeys;
    let result = webauthn
        .finish_discoverable_authentication_v2(assertion, pending, &passkey)
        .map_err(refused)?;
    passkey.update_credential(&result);
    let now = core.clock.now();
    core.store.record_passkey_use(&passkey.into(), now).await?;
    Ok(account)
}

/// This service, as a WebAuthn relying party.
pub(crate) struct Passkeys(Webauthn);

impl Passkeys {
    pub(crate) fn new(settings: &Settings) -> Result<Self, BuildError> {
        WebauthnBuilder::new(settings.url.domain(), settings.url.origin.as_url())
            .and_then(|it| it.rp_name(&settings.name).timeout(ceremony::LIFETIME).build())
            .map(Self)
            .map_err(|error| BuildError::setting("public URL", error))
    }

    pub(crate) fn start_registration(
        &self,
        account: &Account,
    ) -> Result<(Value, PasskeyRegistration), Error> {
        let (id, name) = (account.id.parse()?, &account.name);
        let (options, pending) = self.0.start_passkey_registration(id, name, name, None)?;
        let mut options = serde_json::to_value(options)?;
        // A login asks for no name, so the passkey must be one that the app can find by itself.
        let selection = &mut options["publicKey"]["authenticatorSelection"];
        selection["residentKey"] = "required".into();
        selection["requireResidentKey"] = true.into();
        Ok((options, pending))
    }

    pub(crate) fn finish_registration(
        &self,
        credential: &RegisterPublicKeyCredential,
        pending: &PasskeyRegistration,
    ) -> Result<Credential, Error> {
        let passkey = self.0.finish_passkey_registration(credential, pending);
        passkey.map(Credential::from).map_err(refused)
    }

    fn start_authentication(&self) -> Result<(Value, DiscoverableAuthentication), Error> {
        let (options, pending) = self.0.start_discoverable_authentication()?;
        // Leaves out `mediation: "conditional"`, which is for autofill and would show no prompt.
        Ok((json!({"publicKey": options.public_key}), pending))
    }
}

fn refused(error: WebauthnError) -> Error {
    let description = match error {
        WebauthnError::CredentialPossibleCompromise => {
            "This passkey's signature counter did not go up, so it may have been copied. \
             Use another passkey."
                .to_owned()
        }
        other => format!("The passkey was not accepted: {other}."),
    };
    Error::new(ErrorCode::AuthenticationFailed, description)
}
