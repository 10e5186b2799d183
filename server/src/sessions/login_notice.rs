//! Tells an account holder by mail of a login in a new browser, with a link that ends the login
//! (docs/accounts.md, "Notices").

use crosslogin_protocol::{Timestamp, TokenHash};

use super::Sessions;
use crate::{
    authority::SessionRecord,
    error::Error,
    mail::{LoginNotice, MailMessage},
    store::Transaction,
    text::catalogues::Language,
};

/// For each kind, so that many logins at kiosks cannot hide that a browser is now remembered. The
/// catalogues state this number.
const NOTICES_A_DAY: i64 = 10;
const DAY_IN_MILLIS: i64 = 24 * 3_600_000;

impl Sessions {
    /// Stores what can end a new session from elsewhere: the app's remote logout token, if an app
    /// approved the login, and the mail that gives `notice`.
    pub(crate) async fn announce(
        &self,
        transaction: &mut Transaction<'_>,
        session: &SessionRecord,
        app_token: Option<TokenHash>,
        notice: Option<(LoginNotice, Language)>,
    ) -> Result<(), Error> {
        let email = session.grant.identity.email.as_deref();
        let email = email.filter(|email| self.settings.sends_mail && !email.is_empty());
        if let Some(((notice, language), email)) = notice.zip(email)
            && !transaction.read().has_unconfirmed_email(&session.account().id).await?
        {
            let since = Timestamp::from_millis(session.created_at.millis() - DAY_IN_MILLIS);
            let account_id = &session.account().id;
            let sent =
                transaction.read().count_login_notices(account_id, notice.key(), since).await?;
            // An enrolment takes a recent login, and gives too much to go untold.
            if sent < NOTICES_A_DAY || notice == LoginNotice::Enrolled {
                // Nobody has this token. The mail's own token is made when the mail is sent.
                let token = app_token.unwrap_or_else(|| TokenHash::of(&self.system.rng.token()));
                let browser = session.grant.browser.clone();
                let is_last = sent + 1 == NOTICES_A_DAY && notice != LoginNotice::Enrolled;
                let account_id = account_id.clone();
                let message = MailMessage::Login { notice, browser, account_id, token, is_last };
                transaction.queue(&message.queued(&self.system, email, language)?).await?;
                return transaction.insert_remote_logout(token, session, Some(notice.key())).await;
            }
        }
        match app_token {
            Some(token) => transaction.insert_remote_logout(token, session, None).await,
            None => Ok(()),
        }
    }
}
