//! Finding the OAuth grant that a code or token belongs to.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{
    Provider,
    rules::{Device, Family, OAuthError, Token},
};
use crate::{
    authority::{ClientGrant, ClientRecord, SessionRecord},
    error::Error,
    store::{Reader, Transaction},
};

/// An OAuth grant that has not ended. It is found by the token's grant id alone, so the caller must
/// still check the token's secret against `family`.
pub(super) struct ActiveGrant {
    pub(super) grant: ClientGrant,
    pub(super) family: Family,
    /// The grant's session, with the account's current name, email address and groups.
    pub(super) session: SessionRecord,
}

impl ActiveGrant {
    /// Checks that the client's current settings still allow this grant. A refusal has the OAuth
    /// error code `code`.
    pub(super) fn check_allowed(
        &self,
        client: &ClientRecord,
        code: &'static str,
    ) -> Result<(), OAuthError> {
        if self.grant.is_device() && Device::allowed(client).is_err() {
            return Err(OAuthError::new(code, "The client no longer has the device grant."));
        }
        if self.grant.is_offline_access() && !client.settings.offline_access {
            return Err(OAuthError::new(code, "The client may no longer have offline_access."));
        }
        if !client.settings.accepts(self.family.authentication.acr()) {
            return Err(OAuthError::new(code, "The client no longer accepts this login's acr."));
        }
        if client.admits(&self.session) { Ok(()) } else { Err(OAuthError::not_admitted(code)) }
    }
}

impl Provider {
    /// Locks the account of the token's grant, and reads the grant under that lock. The token is
    /// checked first, so that a caller without a real token cannot take the lock.
    pub(super) async fn begin(
        &self,
        client: &ClientRecord,
        token: &Token,
    ) -> Result<Option<(Transaction<'_>, ActiveGrant, Timestamp)>, OAuthError> {
        let before_lock = self.store.read().grant::<Family>(&token.grant, None).await?;
        let Some((grant, _)) = before_lock.filter(|(_, family)| family.knows(token)) else {
            return Ok(None);
        };
        if grant.client_id != client.id {
            return Err(OAuthError::no_grant());
        }
        let mut transaction = self.store.begin(&grant.account_id).await?;
        let now = self.system.now();
        let found = self.grant_of(&mut transaction.read(), token, now).await?;
        Ok(found.map(|found| (transaction, found, now)))
    }

    /// Returns the session of the browser in which an access token was granted, and the client.
    pub(crate) async fn browser_session_of(
        &self,
        access_token: &str,
    ) -> Result<Option<(TokenHash, ClientRecord)>, Error> {
        let Some(token) = Token::parse(access_token) else { return Ok(None) };
        let reader = &mut self.store.read();
        let now = self.system.now();
        let found = self.grant_of(reader, &token, now).await?;
        let Some(found) = found.filter(|found| {
            !found.grant.is_device() && found.family.scope_of(&token, now).is_some()
        }) else {
            return Ok(None);
        };
        let client = reader.client(&found.grant.client_id).await?;
        let client = client.filter(|client| found.check_allowed(client, "invalid_token").is_ok());
        Ok(client
            .map(|client| (found.session.given_by.unwrap_or(found.session.token_hash), client)))
    }

    /// Reads the grant that the token names, unless the grant or its session has ended.
    pub(super) async fn grant_of(
        &self,
        reader: &mut Reader<'_>,
        token: &Token,
        now: Timestamp,
    ) -> Result<Option<ActiveGrant>, Error> {
        // A new login in the same browser moves the grant to another session, perhaps between the two
        // reads. So the grant is read again until it names the session that was missing.
        let mut missing = None;
        loop {
            let found = reader.grant(&token.grant, None).await?;
            let Some((grant, family)) = found.filter(|(grant, _)| {
                now < self.sessions.end_of(grant) && missing != Some(grant.session)
            }) else {
                return Ok(None);
            };
            let Some(session) = reader.session(grant.session).await? else {
                missing = Some(grant.session);
                continue;
            };
            let is_live =
                self.sessions.borrowed_until(&session, &grant).is_none_or(|end| now < end);
            return Ok(is_live.then_some(ActiveGrant { grant, family, session }));
        }
    }
}
