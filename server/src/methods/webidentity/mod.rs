//! The WebIdentity method (docs/methods.md, "WebIdentity"). `direct` has the extractor for a
//! service's own routes. Abbreviations such as `auid`, `lid` and `liv` are the scheme's own.

mod direct;
mod keys;
mod request;
mod revoked_keys;

use std::sync::Arc;

use async_trait::async_trait;
use crosslogin_protocol::webidentity::{Authorization, Challenge, Node};
use serde::{Deserialize, Serialize};

pub use self::direct::WebIdentityUser;
use self::request::{Audience, Request, reply_headers};
pub(crate) use self::{keys::WebsiteKeys, revoked_keys::RevokedKeys};
use super::{Credential, Method, NewCredential, Progress, Step, replies::MethodStep};
use crate::{accounts::ensure_ids_are_new, authority::Identity, error::Error};

const NAME: &str = "webidentity";

pub(crate) struct WebIdentity(pub(crate) Arc<WebsiteKeys>);

/// The date (`lid`) and the verifier (`liv`) of the latest log-in. Only the browser knows the
/// log-in proof that matches the verifier.
#[derive(Clone, Serialize, Deserialize)]
struct Stored {
    lid: String,
    liv: Node,
}

#[derive(Deserialize)]
struct Fields {
    /// The scheme starts every log-in with `SignUp`. If this is true, an unknown user is refused
    /// and gets no new account.
    #[serde(default)]
    existing: bool,
}

#[async_trait]
impl Method for WebIdentity {
    fn name(&self) -> &str {
        NAME
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        let request = read(step, &self.0, Audience::Login).await?;
        let Authorization::Auth { kid, auid, lid, totp } = &request.authorization else {
            let account = handshake(step, &request).await?.account;
            return MethodStep::Key { account }.into_progress();
        };
        let newer = request.verify(*kid, auid, lid, totp)?;
        let found = find(step, &request, auid).await?.ok_or_else(unknown)?;
        // The header is not bound to one login, so it must not be replayed for a second login.
        step.spend(&format!("webidentity {totp}")).await?;
        newer.inspect(|key| challenge(step, key));
        let moved = NewCredential::new(&request.uids(auid)[0], found.data.clone());
        Ok(Progress::Authenticated(step.update(found, moved).await?))
    }
}

async fn read<'a>(
    step: &'a Step<'_>,
    keys: &WebsiteKeys,
    audience: Audience,
) -> Result<Request<'a>, Error> {
    challenge(step, &Challenge::Advertisement);
    let keys = keys.refresh(&step.methods.store, &step.methods.system.rng).await?;
    Request::read(step.headers(), keys, audience, step.now())
}

/// Handles `SignUp`, `LogIn` and `ReSignUp`, each of which gives the browser a new shared key.
async fn handshake(step: &Step<'_>, request: &Request<'_>) -> Result<Identity, Error> {
    let credential = |auid, liv: &Node| {
        NewCredential::new(&request.uids(auid)[0], Stored { lid: request.date.into(), liv: *liv })
    };
    // An AUID is not secret, and a service keeps data under the uids derived from it. So an AUID
    // must never pass to another account.
    let first =
        |auid, liv| NewCredential { unused_ids: request.uids(auid), ..credential(auid, liv) };
    let (identity, auid) = match &request.authorization {
        Authorization::SignUp { auid, liv } => {
            if let Some(found) = find(step, request, auid).await? {
                challenge(step, &Challenge::LogIn(found.data.lid));
                return Err(Error::refused("This user has signed up already. Log in."));
            }
            if step.fields::<Fields>()?.existing {
                return Err(unknown());
            }
            // The write checks this too, but for a retired key it would first report that the
            // generated name is taken.
            let ids: Vec<_> = request.uids(auid).iter().map(|uid| stored_id(uid)).collect();
            ensure_ids_are_new(&mut step.methods.store.read(), &ids).await?;
            // The scheme has no user names, so a name is generated if the request gives none.
            let applicant =
                step.applicant_or_named(&format!("user-{}", &request.uids(auid)[0][..10])).await?;
            (step.enrol(applicant, first(auid, liv)).await?, auid)
        }
        Authorization::LogIn { auid, olip, liv } => {
            let found = verify_log_in_proof(step, request, auid, olip, liv).await?;
            (step.update(found, credential(auid, liv)).await?, auid)
        }
        Authorization::ReSignUp { oauid, olip, auid, liv } => {
            let found = verify_log_in_proof(step, request, oauid, olip, liv).await?;
            if find(step, request, auid).await?.is_some() {
                return Err(Error::refused("The new browser key has an account already."));
            }
            (step.update(found, NewCredential { replaces: true, ..first(auid, liv) }).await?, auid)
        }
        Authorization::Auth { .. } => return Err(Error::invalid("Auth starts no log-in.")),
    };
    challenge(step, &request.key_for(auid, request.date));
    Ok(identity)
}

/// Returns the user's credential, if the old log-in proof `olip` matches the stored verifier.
async fn verify_log_in_proof(
    step: &Step<'_>,
    request: &Request<'_>,
    auid: &Node,
    olip: &Node,
    liv: &Node,
) -> Result<Credential<Stored>, Error> {
    let found = find(step, request, auid).await?.ok_or_else(unknown)?;
    // This request reveals the log-in proof, so the next log-in must need a different proof.
    if olip.of(auid) != found.data.liv || *liv == found.data.liv {
        challenge(step, &Challenge::LogIn(found.data.lid));
        return Err(Error::refused(
            "The log-in proof is wrong, or the new log-in date is the old one.",
        ));
    }
    Ok(found)
}

/// Finds the user's credential under any website key. A user who has not logged in since a key
/// rotation is still stored under an older key.
async fn find(
    step: &Step<'_>,
    request: &Request<'_>,
    auid: &Node,
) -> Result<Option<Credential<Stored>>, Error> {
    for uid in request.uids(auid) {
        if let Some(found) = step.credential(&uid).await? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

fn challenge(step: &Step<'_>, challenge: &Challenge) {
    for (name, value) in &reply_headers(challenge, step.now()) {
        step.reply_with(name.clone(), value.clone());
    }
}

fn stored_id(uid: &str) -> String {
    format!("{NAME}:{uid}")
}

fn unknown() -> Error {
    Error::refused("This browser key has no account here, or the account is disabled.")
}
