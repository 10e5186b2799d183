//! The joint credential method (docs/methods.md, "Joint credential"). The server stores a single
//! hash of a public key and a salted password.

use async_trait::async_trait;
use crosslogin_protocol::{TokenHash, joint::JointProof};
use serde::Deserialize;

use super::{Method, NewCredential, Phase, Progress, Step, replies::MethodStep};
use crate::{
    accounts::{Applicant, JOINT},
    error::Error,
};

pub(crate) struct Joint;

#[derive(Deserialize)]
struct Request {
    step: Phase,
}

#[derive(Deserialize)]
struct Finish {
    state: String,
    credential: JointProof,
    #[serde(default)]
    name: String,
}

#[async_trait]
impl Method for Joint {
    fn name(&self) -> &str {
        JOINT
    }

    async fn log_in(&self, step: &Step<'_>) -> Result<Progress, Error> {
        if let Phase::Start = step.fields::<Request>()?.step {
            let state = step.remember(&())?;
            return MethodStep::Challenge { state, options: None, name: None }.into_progress();
        }
        let finish: Finish = step.fields()?;
        step.peek::<()>(&finish.state)?;
        let id = step.account_id(&finish.name).await?.unwrap_or_default();
        check(step, &finish, &finish.name, &id).await
    }

    async fn sign_up(&self, step: &Step<'_>) -> Result<Progress, Error> {
        if let Phase::Start = step.fields::<Request>()?.step {
            let applicant = step.applicant().await?;
            let state = step.remember(&applicant)?;
            let name = Some(applicant.account().name.clone());
            return MethodStep::Challenge { state, options: None, name }.into_progress();
        }
        let finish: Finish = step.fields()?;
        let applicant: Applicant = step.peek(&finish.state)?;
        let account = applicant.account().clone();
        // The account has a joint credential already. A new device has derived it again from the
        // seed, and must prove that the result is the same.
        if !applicant.credentials::<TokenHash>(step).await?.is_empty() {
            let progress = check(step, &finish, &account.name, &account.id).await?;
            step.methods.accounts.admit_device(applicant, step.signup_request()).await?;
            return Ok(progress);
        }
        let hash =
            joint_hash(step, &finish).ok_or_else(|| Error::refused("The signature is wrong."))?;
        step.spend(&finish.state).await?;
        Ok(Progress::Authenticated(
            step.enrol(applicant, NewCredential::new(account.id, hash)).await?,
        ))
    }
}

async fn check(step: &Step<'_>, finish: &Finish, name: &str, id: &str) -> Result<Progress, Error> {
    let guess = step.guess(name)?;
    let hash = joint_hash(step, finish);
    let found = step.credential::<TokenHash>(id).await?.filter(|stored| Some(stored.data) == hash);
    let found =
        found.ok_or_else(|| Error::refused("The name, the password or the key is wrong."))?;
    guess.refund();
    step.spend(&finish.state).await?;
    Ok(Progress::Authenticated(found.identity))
}

/// Verifies the signature, and returns the hash to store or compare. The `state` is fresh and
/// single-use, so it also serves as the challenge.
fn joint_hash(step: &Step<'_>, finish: &Finish) -> Option<TokenHash> {
    finish.credential.joint_hash(&step.methods.settings.url.origin, &finish.state)
}
