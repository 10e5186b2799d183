//! Finalization through a service's own `SessionIssuer`. The session is stored encrypted, so that a
//! repeated request can get it again (docs/protocol.md, "Finalize").

use std::sync::Arc;

use crosslogin_protocol::{
    ErrorCode,
    server::{Approved, SessionKeys},
};
use secrecy::ExposeSecret;

use super::{
    Logins,
    finalize::{FinalizingBrowser, IssuedSession, record_login},
};
use crate::{
    authority::Grant, crypto::seal::Sealer, error::Error, events::LoginKey, sessions::Issued,
};

const SEALED_AS: &str = "session";

/// Asks the issuer for a session, and saves the outcome. The login's record already says that a
/// session is being issued, so no other request can get here for the same login.
pub(super) async fn ask_issuer(
    logins: Arc<Logins>,
    key: LoginKey,
    approved: Approved,
    browser: FinalizingBrowser,
) -> Result<IssuedSession, Error> {
    let outcome = async {
        let issuer = logins
            .sessions
            .issuer
            .as_ref()
            .ok_or_else(|| Error::internal("there is no session issuer"))?;
        let grant = Grant::approved(&approved)?;
        let issued = Issued::by(issuer.as_ref(), &grant, logins.system.now()).await?;
        let sealed = sealer(approved.keys()).seal(SEALED_AS, &issued, &logins.system.rng)?;
        Ok::<_, Error>((issued, sealed, grant))
    };
    let outcome = outcome.await;
    let saved = logins.update(key, |update, _| {
        let login = update.draft.login.as_mut().ok_or(ErrorCode::Expired)?;
        match &outcome {
            Ok((issued, sealed, grant)) => {
                login.issued(&approved);
                // The login was revoked while the issuer was working.
                if !login.is_finalized() {
                    return Err(ErrorCode::Expired.into());
                }
                record_login(&logins, update, grant, issued, approved.keys(), browser);
                update.draft.sealed_session = Some(sealed.clone());
            }
            Err(_) => login.issue_failed(&approved),
        }
        Ok(())
    });
    saved.await?;
    Ok(IssuedSession::first(&approved, outcome?.0))
}

pub(super) fn unseal(keys: &SessionKeys, sealed: &str) -> Result<Issued, Error> {
    sealer(keys)
        .open(SEALED_AS, sealed)
        .ok_or_else(|| Error::internal("a sealed session is damaged"))
}

/// Returns the cipher for the stored session. Its key is derived from the finalize token, which
/// only the browser has.
fn sealer(keys: &SessionKeys) -> Sealer {
    Sealer::new(keys.sealing_key().expose_secret())
}
