//! Issues the one-time code that an application redeems for an OAuth grant or a host session.

use serde::Serialize;

use super::Sessions;
use crate::{
    authority::{ClientGrant, SessionRecord},
    error::Error,
    values::grant_token::{CODE_LIFETIME, Token},
};

impl Sessions {
    /// Stores a pending grant for the session, and returns its one-time code. `record` builds the
    /// data that is stored with the grant. Fails with `no_session` if the session has ended in the
    /// meantime.
    pub(crate) async fn offer_code<Record: Serialize>(
        &self,
        presented: &SessionRecord,
        client_id: &str,
        host: Option<&str>,
        record: impl FnOnce(&Token, &SessionRecord) -> Record,
    ) -> Result<Token, Error> {
        let mut transaction = self.store.begin(&presented.account().id).await?;
        let code = Token::first(&mut &self.system.rng);
        let now = self.system.now();
        let session = transaction.reread_session(presented).await?;
        let grant =
            ClientGrant::new(code.grant.clone(), client_id, &session, now, now + CODE_LIFETIME);
        let grant = ClientGrant { host: host.map(str::to_owned), ..grant };
        transaction.save_grant(&grant, &record(&code, &session)).await?;
        transaction.commit().await.map(|()| code)
    }
}
