//! Issues the one-time code that an application redeems for an OAuth grant or a host session.

use serde::Serialize;

use super::Sessions;
use crate::{
    authority::{ClientGrant, SessionRecord},
    error::Error,
    values::grant_token::{CODE_LIFETIME, Token},
};

/// What a one-time code is exchanged for.
#[derive(Clone, Copy)]
pub(crate) enum Offer<'a> {
    Tokens,
    /// Tokens of a lasting grant, if the session may give such a grant.
    OfflineAccess,
    /// The cookie for the host with this name.
    HostSession(&'a str),
}

impl Sessions {
    /// Stores a pending grant for the session, and returns its one-time code. `record` builds the
    /// data that is stored with the grant. Fails with `no_session` if the session has ended in the
    /// meantime.
    pub(crate) async fn offer_code<Record: Serialize>(
        &self,
        presented: &SessionRecord,
        client_id: &str,
        offer: Offer<'_>,
        record: impl FnOnce(&Token, &SessionRecord) -> Record,
    ) -> Result<Token, Error> {
        let mut transaction = self.store.begin(&presented.account().id).await?;
        let code = Token::first(&mut &self.system.rng);
        let now = self.system.now();
        let session = transaction.reread_session(presented).await?;
        let mut grant =
            ClientGrant::new(code.grant.clone(), client_id, &session, now, now + CODE_LIFETIME);
        match offer {
            Offer::Tokens => {}
            Offer::OfflineAccess => {
                self.try_to_make_lasting(&mut transaction, &mut grant, &session).await?
            }
            Offer::HostSession(host) => grant.host = Some(host.to_owned()),
        }
        transaction.save_grant(&grant, &record(&code, &session)).await?;
        transaction.commit().await.map(|()| code)
    }
}
