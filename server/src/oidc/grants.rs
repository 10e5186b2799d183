//! Finding the grant that a code or token belongs to.

use crosslogin_protocol::Timestamp;

use super::{
    Provider,
    rules::{Family, Token},
};
use crate::{
    authority::{ClientGrant, SessionRecord},
    error::Error,
    store::Reader,
};

/// A grant that has not ended. Whether a token is really its own is for the family to say.
pub(super) struct Found {
    pub(super) grant: ClientGrant,
    pub(super) family: Family,
    /// It has the account as that is now. It may itself have gone unused for too long.
    pub(super) session: SessionRecord,
}

impl Provider {
    pub(super) async fn grant_of(
        &self,
        reader: &mut Reader<'_>,
        token: &Token,
        now: Timestamp,
    ) -> Result<Option<Found>, Error> {
        let found = reader.grant(&token.grant).await?;
        let Some((grant, family)) = found.filter(|(it, _)| now < self.sessions.end_of(it)) else {
            return Ok(None);
        };
        let session = reader.session(grant.session).await?;
        Ok(session.map(|session| Found { grant, family, session }))
    }
}
