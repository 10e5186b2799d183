//! What ends when something happens.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{ClientGrant, CredentialRecord, Identity, Principal, SessionRecord};

/// Everything that gives access, or is about to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AccessKind {
    Session,
    /// A login from another device that is under way, or a code that a client has yet to exchange.
    Login,
    /// A client's tokens.
    Grant,
    /// A mailed link or an invitation: to the account, or by it as an administrator.
    Link,
    /// A mail address that waits to be proved.
    EmailVerification,
    /// An app that is enrolled for pairing.
    App,
    /// A browser that the guard knows.
    RememberedBrowser,
    /// A session's right to add a passkey, by "This is my computer".
    EnrolmentWindow,
    /// A method's check that has begun. [`RevocationStatus`](super::RevocationStatus) refuses its result.
    Authentication,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause<'a> {
    /// One session is ended, or logs out.
    Session(TokenHash),
    /// These are removed, replaced or reset. A first password replaces none.
    Credentials(&'a [&'a CredentialRecord]),
    /// An enrolled app is removed, or ends with its credential.
    App(TokenHash),
    /// A known browser is forgotten.
    Browser(TokenHash),
    /// "End all other sessions".
    OtherSessions,
    /// A link lets a device into an account that exists.
    Recovery,
    /// The account requires pairing or ignores being near, or stops doing so.
    LoginPolicy,
    /// The account's mail address is set, changed or removed. A login or a check has read the old one.
    Email,
    /// The account is disabled, enabled or deleted, or its service says to end everything.
    Account,
}

/// How much of one kind a cause ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    No,
    /// What came from the thing that ends.
    Own,
    /// All that its actor [prevails over](Principal::prevails_over).
    All,
}

impl AccessKind {
    /// A line for each kind. docs/security.md has the same table.
    #[rustfmt::skip]
    pub(crate) fn reach(self, cause: Cause<'_>) -> Reach {
        use Reach::{All, No, Own};
        let [                session, credentials, app, browser, others, recovery, pairing, address] = match self {
            Self::Session => [Own,    Own,         Own, No,      All,    No,       No,      No],
            Self::Login   => [Own,    All,         All, Own,     All,    All,      All,     All],
            Self::Grant   => [Own,    Own,         Own, No,      All,    No,       No,      No],
            Self::Link    => [No,     All,         No,  No,      All,    All,      No,      Own],
            Self::EmailVerification => [No,     All,         No,  No,      All,    All,      No,      All],
            Self::App     => [No,     Own,         Own, No,      No,     No,       No,      No],
            Self::RememberedBrowser => [No,     Own,         Own, Own,     All,    All,      No,      No],
            Self::EnrolmentWindow => [No,     No,          No,  No,      No,     All,      No,      No],
            Self::Authentication => [No,     Own,         No,  No,      No,     No,       No,      All],
        };
        match cause {
            Cause::Session(_) => session,
            Cause::Credentials(_) => credentials,
            Cause::App(_) => app,
            Cause::Browser(_) => browser,
            Cause::OtherSessions => others,
            Cause::Recovery => recovery,
            Cause::LoginPolicy => pairing,
            Cause::Email => address,
            Cause::Account => All,
        }
    }
}

/// One thing that gives access, and what it is or came from.
pub(crate) struct Access<'a> {
    pub(crate) kind: AccessKind,
    pub(crate) made_at: Timestamp,
    pub(crate) credential: Option<&'a str>,
    pub(crate) app: Option<TokenHash>,
    pub(crate) session: Option<&'a SessionRecord>,
    /// The session that started this login or gave this grant, or this browser's latest.
    pub(crate) from_session: Option<TokenHash>,
    pub(crate) browser: Option<TokenHash>,
    /// Whether a known browser has claimed this login. Its record does not say which.
    pub(crate) by_remembered_browser: bool,
    /// Whether it came by mail.
    pub(crate) mailed: bool,
}

impl<'a> Access<'a> {
    /// One that came from nothing but its account.
    pub(crate) fn new(kind: AccessKind, made_at: Timestamp) -> Self {
        let (credential, app, session, from_session, browser, by_remembered_browser, mailed) =
            Default::default();
        Self {
            kind,
            made_at,
            credential,
            app,
            session,
            from_session,
            browser,
            by_remembered_browser,
            mailed,
        }
    }

    pub(crate) fn through(kind: AccessKind, made_at: Timestamp, identity: &'a Identity) -> Self {
        let (credential, app) = (identity.credential.as_deref(), identity.app);
        Self { credential, app, ..Self::new(kind, made_at) }
    }

    pub(crate) fn of_session(session: &'a SessionRecord) -> Self {
        let access =
            Self::through(AccessKind::Session, session.created_at, &session.grant.identity);
        Self { session: Some(session), ..access }
    }

    /// Once collected, it is as hard to end as its session.
    pub(crate) fn of_grant(grant: &'a ClientGrant, session: Option<&'a SessionRecord>) -> Self {
        let (kind, session) = if grant.collect_by.is_some() {
            (AccessKind::Login, None)
        } else {
            (AccessKind::Grant, session)
        };
        let (credential, from_session) = (grant.credential.as_deref(), Some(grant.session));
        let access = Self::new(kind, grant.created_at);
        Self { credential, app: grant.app, session, from_session, ..access }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Revocation<'a> {
    pub(crate) cause: Cause<'a>,
    pub(crate) by: Principal<'a>,
}

impl Revocation<'_> {
    pub(crate) fn ends(&self, access: &Access<'_>) -> bool {
        let session = access.session.map(|it| it.token_hash);
        match (access.kind.reach(self.cause), self.cause) {
            (Reach::All, _) => {
                // Whoever ends "all others" keeps the browser that they do it in.
                let kept = match access.kind {
                    AccessKind::RememberedBrowser => access.from_session,
                    AccessKind::Grant => None,
                    _ => session,
                };
                let is_own = self.by.session.is_some_and(|it| Some(it.token_hash) == kept);
                !is_own && self.by.prevails_over(access)
            }
            (Reach::Own, Cause::Session(ended)) => session.or(access.from_session) == Some(ended),
            (Reach::Own, Cause::Browser(ended)) => {
                access.by_remembered_browser || access.browser == Some(ended)
            }
            (Reach::Own, Cause::App(ended)) => {
                // The first release did not record a session's app.
                let untold =
                    |it: &SessionRecord| !it.grant.direct && it.grant.identity.as_of.is_none();
                access.app.map_or(access.session.is_some_and(untold), |app| app == ended)
            }
            (Reach::Own, Cause::Credentials(ended)) => {
                ended.iter().any(|it| self.came_from(access, it))
            }
            (Reach::Own, Cause::Email) => access.mailed,
            _ => false,
        }
    }

    fn came_from(&self, access: &Access<'_>, credential: &CredentialRecord) -> bool {
        match access.credential {
            Some(id) => id == credential.id,
            // An app that does not say may have come from any that could have enrolled it.
            None => {
                access.kind == AccessKind::App
                    && credential.created_at <= access.made_at
                    && self.by.credential_set.provisional_until(credential).is_none()
            }
        }
    }
}
