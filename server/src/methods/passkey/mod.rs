//! The passkey method: WebAuthn registration and authentication, through webauthn-rs.

mod devices;

use async_trait::async_trait;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde::{Deserialize, Serialize};
use serde_json::{Value, to_value};
use webauthn_rs::prelude::{
    Credential, DiscoverableAuthentication, Passkey, PasskeyRegistration, PublicKeyCredential,
    RegisterPublicKeyCredential, Url, Uuid, Webauthn, WebauthnBuilder,
};

use self::devices::{refused, without_unused_fields};
use super::{
    Method, NewCredential, Phase, Progress, Step, ceremony,
    replies::{MethodStep, PasskeyOptions},
};
use crate::{
    accounts::{Applicant, PASSKEY},
    authority::MOST_CREDENTIALS,
    error::{Error, Reason},
    http::fields,
    settings::{BuildError, Settings},
};

/// The offset of the flags in the authenticator data, and the BE flag (WebAuthn, section 6.1).
const FLAGS_OFFSET: usize = 32;
const BACKUP_ELIGIBLE: u8 = 0x08;
/// WebAuthn's limit on the length of a credential id, in bytes.
const LONGEST_ID: usize = 1023;

/// This service, as a WebAuthn relying party.
pub(crate) struct Passkeys(Webauthn);

#[derive(Serialize, Deserialize)]
struct Stored {
    key: Credential,
    /// The transports as the browser reported them, because webauthn-rs drops unknown values.
    transports: Vec<String>,
}

/// WebAuthn's `PublicKeyCredentialDescriptorJSON`.
#[derive(Serialize)]
struct Descriptor<'a> {
    r#type: &'static str,
    id: String,
    transports: &'a [String],
}

#[derive(Serialize, Deserialize)]
struct Challenge {
    #[serde(flatten)]
    pending: DiscoverableAuthentication,
    /// The credential id in `allowCredentials`. An assertion by that passkey needs no user handle.
    asked_for: Option<String>,
}

#[derive(Deserialize)]
struct Request {
    step: Phase,
    /// The id of a passkey that this browser remembers having.
    credential_id: Option<String>,
}

#[derive(Deserialize)]
struct Finish<T> {
    state: String,
    credential: T,
}

#[async_trait]
impl Method for Passkeys {
    fn name(&self) -> &str {
        PASSKEY
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        match step.fields()? {
            Request { step: Phase::Start, credential_id } => {
                self.challenge(step, credential_id).await
            }
            Request { step: Phase::Finish, .. } => self.verify(step).await,
        }
    }

    async fn sign_up(&self, step: &Step<'_>) -> Result<Progress, Error> {
        match step.fields::<Request>()?.step {
            Phase::Start => self.start_registration(step).await,
            Phase::Finish => self.finish_registration(step).await,
        }
    }
}

impl Passkeys {
    pub(crate) fn new(settings: &Settings, app_origins: &[String]) -> Result<Self, BuildError> {
        let unusable = |error| BuildError::setting("public URL", error);
        let builder = WebauthnBuilder::new(settings.url.domain(), settings.url.origin.as_url());
        let mut builder = builder.map_err(unusable)?.rp_name(&settings.name);
        for origin in app_origins {
            let url =
                Url::parse(origin).ok().filter(|_| origin.starts_with("android:apk-key-hash:"));
            let wrong =
                || BuildError::setting("app origin", "give it as android:apk-key-hash:HASH");
            builder = builder.append_allowed_origin(&url.ok_or_else(wrong)?);
        }
        builder.timeout(ceremony::LIFETIME).build().map(Self).map_err(unusable)
    }

    async fn challenge(
        &self,
        step: &Step<'_>,
        remembered_id: Option<String>,
    ) -> Result<Progress, Error> {
        let (options, pending) = self.0.start_discoverable_authentication()?;
        // Leaves out `mediation: "conditional"`, which is for autofill and would show no prompt.
        let mut options = to_value(options.public_key)?;
        let mut asked_for = None;
        if let Some(id) = remembered_id.filter(|id| BASE64.decode(id).is_ok())
            && let Some(found) = step.credential::<Stored>(&id).await?
        {
            options["allowCredentials"] = to_value([found.data.descriptor()])?;
            asked_for = Some(id);
        }
        reply(step, &Challenge { pending, asked_for }, options)
    }

    /// Verifies an authentication assertion (WebAuthn, section 7.2).
    async fn verify(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let Finish::<PublicKeyCredential> { state, credential: assertion } =
            fields(&without_unused_fields(step.fields()?))?;
        let Challenge { pending, asked_for } = step.peek(&state)?;
        let id = BASE64.encode(assertion.get_credential_id());
        let belongs_to = |account_id: &str| match assertion.get_user_unique_id() {
            // Some browsers send an empty user handle in place of none.
            None | Some([]) => asked_for.as_ref() == Some(&id),
            Some(handle) => Uuid::from_slice(handle).is_ok_and(|id| id.to_string() == account_id),
        };
        let found = step.credential::<Stored>(&id).await?;
        let found = found
            .filter(|credential| belongs_to(&credential.identity.account.id))
            .ok_or(Reason::PasskeyUnknown)?;

        // Passkey providers may start or stop syncing a passkey, which changes its BE flag. No rule
        // here depends on that flag, but webauthn-rs refuses the change, so the stored flag is
        // updated first. The flag is signed, and the update is saved only if the signature is
        // valid.
        let mut key = found.data.key.clone();
        let flags = assertion.response.authenticator_data.get(FLAGS_OFFSET);
        key.backup_eligible = flags.is_some_and(|flags| flags & BACKUP_ELIGIBLE != 0);

        let mut passkey = Passkey::from(key);
        let result = self.0.finish_discoverable_authentication_v2(&assertion, pending, &passkey);
        passkey.update_credential(&result.map_err(refused)?);
        step.spend(&state).await?;
        let used = Stored { key: passkey.into(), transports: found.data.transports.clone() };
        Ok(Progress::Authenticated(step.update(found, used.into()).await?))
    }

    async fn start_registration(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let applicant = step.applicant().await?;
        let account = applicant.account();
        let id = account.id.parse()?;
        let name = &account.name;
        let (options, pending) = self.0.start_passkey_registration(id, name, name, None)?;
        let mut options = to_value(options.public_key)?;
        // A login asks for no user name, so the passkey must be a discoverable credential.
        options["authenticatorSelection"]["residentKey"] = "required".into();
        options["authenticatorSelection"]["requireResidentKey"] = true.into();
        // An authenticator that already has a passkey for this account would overwrite it.
        let existing = applicant.credentials::<Stored>(step).await?;
        let excluded = existing.iter().take(MOST_CREDENTIALS).map(Stored::descriptor);
        options["excludeCredentials"] = to_value(Vec::from_iter(excluded))?;
        reply(step, &(applicant, pending), options)
    }

    /// Verifies and stores a new credential (WebAuthn, section 7.1).
    async fn finish_registration(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let Finish::<RegisterPublicKeyCredential> { state, mut credential } =
            fields(&without_unused_fields(step.fields()?))?;
        let object = &mut credential.response.attestation_object;
        if let Some(plain) = devices::without_attestation(object) {
            *object = plain;
        }
        let (applicant, pending): (Applicant, PasskeyRegistration) = step.peek(&state)?;
        let key = self.0.finish_passkey_registration(&credential, &pending).map_err(refused)?;
        if !(1..=LONGEST_ID).contains(&key.cred_id().len()) {
            return Err(devices::wrong_id_length());
        }
        step.spend(&state).await?;

        let given = &step.fields::<Finish<Value>>()?.credential["response"]["transports"];
        let transports = given.as_array().into_iter().flatten().filter_map(Value::as_str);
        let transports = transports
            .filter(|transport| transport.len() <= 32)
            .take(8)
            .map(str::to_owned)
            .collect();
        let stored = Stored { key: key.into(), transports };
        Ok(Progress::Authenticated(step.enrol(applicant, stored.into()).await?))
    }
}

impl Stored {
    fn descriptor(&self) -> Descriptor<'_> {
        let id = BASE64.encode(&self.key.cred_id);
        Descriptor { r#type: "public-key", id, transports: &self.transports }
    }
}

impl From<Stored> for NewCredential<Stored> {
    fn from(stored: Stored) -> Self {
        let id = BASE64.encode(&stored.key.cred_id);
        let synced = Some(stored.key.backup_state);
        Self { synced, ..Self::new(id, stored) }
    }
}

fn reply(step: &Step<'_>, pending: &impl Serialize, options: Value) -> Result<Progress, Error> {
    let state = step.remember(pending)?;
    let options = Some(PasskeyOptions { public_key: options });
    MethodStep::Challenge { state, options, name: None }.into_progress()
}
