//! Finding the grant that a code or token belongs to.

use crosslogin_protocol::Timestamp;

use super::{
    Provider,
    rules::{Device, Family, OAuthError, Token},
};
use crate::{
    authority::{ClientGrant, ClientRecord, SessionRecord},
    error::Error,
    store::{Reader, Transaction},
};

/// A grant that has not ended. Whether a token is really its own is for the family to say.
pub(super) struct Found {
    pub(super) grant: ClientGrant,
    pub(super) family: Family,
    /// It has the account as that is now.
    pub(super) session: SessionRecord,
}

impl Found {
    /// Whether the client, as it is now, could still get this grant.
    pub(super) fn suits(
        &self,
        client: &ClientRecord,
        code: &'static str,
    ) -> Result<(), OAuthError> {
        if self.grant.is_device() && Device::allowed(client).is_err() {
            return Err(OAuthError::new(code, "The client no longer has the device grant."));
        }
        if client.admits(&self.session) { Ok(()) } else { Err(OAuthError::not_admitted(code)) }
    }
}

impl Provider {
    /// Locks the account of the token's grant, and reads the grant under that lock.
    pub(super) async fn begin(
        &self,
        client: &ClientRecord,
        token: &Token,
    ) -> Result<Option<(Transaction<'_>, Found, Timestamp)>, OAuthError> {
        let glimpse = self.store.read().grant::<Family>(&token.grant, None).await?;
        let Some((grant, _)) = glimpse.filter(|(_, family)| family.knows(token)) else {
            return Ok(None);
        };
        if grant.client_id != client.id {
            return Err(OAuthError::no_grant());
        }
        let (mut transaction, now) =
            (self.store.begin(&grant.account_id).await?, self.system.now());
        let found = self.grant_of(&mut transaction.read(), token, now).await?;
        Ok(found.map(|it| (transaction, it, now)))
    }

    pub(super) async fn grant_of(
        &self,
        reader: &mut Reader<'_>,
        token: &Token,
        now: Timestamp,
    ) -> Result<Option<Found>, Error> {
        let found = reader.grant(&token.grant, None).await?;
        let Some((grant, family)) = found.filter(|(it, _)| now < self.sessions.end_of(it)) else {
            return Ok(None);
        };
        let session = reader.session(grant.session).await?;
        Ok(session.map(|session| Found { grant, family, session }))
    }
}
