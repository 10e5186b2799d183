//! Lasting grants, which outlive the logout of the session that gave them (docs/oidc.md, "Lasting
//! grants").

use crosslogin_protocol::TokenHash;

use super::Sessions;
use crate::{
    authority::{ClientGrant, Principal, SessionRecord},
    error::Error,
    store::{Reader, Transaction},
};

impl Sessions {
    pub(crate) async fn may_give_lasting_grant(
        &self,
        reader: &mut Reader<'_>,
        session: &SessionRecord,
    ) -> Result<bool, Error> {
        let credential_set =
            reader.credential_set(&session.account().id, self.system.now()).await?;
        Ok(Principal::of(session, &credential_set).may_give_lasting_grant())
    }

    /// Makes a new grant a lasting grant, if its session may give one. The caller saves the grant.
    pub(crate) async fn try_to_make_lasting(
        &self,
        transaction: &mut Transaction<'_>,
        grant: &mut ClientGrant,
        session: &SessionRecord,
    ) -> Result<(), Error> {
        if !self.may_give_lasting_grant(&mut transaction.read(), session).await? {
            return Ok(());
        }
        let copy = session.copy_for_lasting_grant(TokenHash::of(&self.system.rng.token()));
        transaction.insert_session(&copy).await?;
        grant.session = copy.token_hash;
        grant.is_lasting = true;
        Ok(())
    }
}
