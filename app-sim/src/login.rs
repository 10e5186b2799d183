//! From a link to an authenticated login.

use crosslogin_protocol::{
    Link, Origin,
    exchange::{Failure, Fault},
    message::{Account, Authenticated, LoginReply},
};
use crosslogin_sim_kit::Site;
use serde_json::json;

use crate::{
    Error, Notice, Person, Phone, approval,
    authenticator::{self, Challenge},
    vault::StoredPasskey,
};

impl Phone {
    /// Answers a link: asks the person, authenticates, and approves with the digits they type.
    pub async fn log_in(&self, link: &Link, person: &mut impl Person) -> Result<Account, Error> {
        let passkeys = self.vault.passkeys()?;
        let candidates = candidates(&passkeys, &link.origin);
        if candidates.is_empty() {
            return Err(Error::NoPasskey(link.origin.host().into()));
        }
        let names: Vec<&str> = candidates.iter().map(|it| it.name.as_str()).collect();
        let choice = person.confirm(link, &names).await;
        let passkey = choice.and_then(|it| candidates.get(it)).ok_or(Error::Declined)?;

        let site = self.site(&link.origin)?;
        let mut retrying = || person.notice(Notice::Retrying);
        if let Some(well_known) = site.discover(&mut retrying).await? {
            well_known.admits_link(link)?;
        }
        // From the top on every try: a challenge whose answer was lost is spent.
        let authenticated = site.patiently(|| authenticate(&site, link, passkey), retrying);
        let authenticated = authenticated.await??;

        approval::run(&site, self.clock.as_ref(), link, authenticated, person).await
    }
}

/// The newest passkey of each account that `origin` may ask for.
fn candidates<'a>(passkeys: &'a [StoredPasskey], origin: &Origin) -> Vec<&'a StoredPasskey> {
    let mut found: Vec<&StoredPasskey> = Vec::new();
    for passkey in passkeys {
        if authenticator::may_use(origin, &passkey.rp_id) {
            found.retain(|it| (&it.origin, &it.name) != (&passkey.origin, &passkey.name));
            found.push(passkey);
        }
    }
    // Services on different ports of one host share an RP ID, but not their accounts.
    if found.iter().any(|it| it.origin == *origin) {
        found.retain(|it| it.origin == *origin);
    }
    found
}

/// The outer error is the service's, and may be worth a retry. The inner one is the app's own.
async fn authenticate(
    site: &Site,
    link: &Link,
    passkey: &StoredPasskey,
) -> Result<Result<Authenticated, Error>, Fault> {
    let unexpected = || Fault::Final(Failure::Unreadable("a reply out of turn".into()));
    let (path, id) = (&link.login, link.session_id);

    let LoginReply::Methods { methods, .. } = site.ask(path, &json!({"session_id": id})).await?
    else {
        return Err(unexpected());
    };
    if !methods.iter().any(|method| method == "passkey") {
        return Ok(Err(Error::NoMethod(methods)));
    }

    let start = json!({"session_id": id, "method": "passkey", "step": "start"});
    let Challenge { state, options } = site.ask(path, &start).await?;
    let credential = match authenticator::sign(&link.origin, options, passkey).await {
        Ok(credential) => credential,
        Err(error) => return Ok(Err(error)),
    };

    let finish = json!({
        "session_id": id, "method": "passkey", "step": "finish",
        "state": state, "credential": credential,
    });
    match site.ask(path, &finish).await? {
        LoginReply::Authenticated(authenticated) => Ok(Ok(authenticated)),
        LoginReply::Methods { .. } => Err(unexpected()),
    }
}
