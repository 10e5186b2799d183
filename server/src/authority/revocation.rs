//! What ends when something happens.

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{ClientGrant, CredentialRecord, Identity, Principal, SessionRecord};

/// Declares [`AccessKind`], its list, and its [`Reach`] under each cause, from one line for each kind.
macro_rules! access_kinds {
    ($($(#[$doc:meta])* $kind:ident => $row:expr,)*) => {
        /// Everything that gives access to an account, or is about to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum AccessKind {
            $($(#[$doc])* $kind,)*
        }

        impl AccessKind {
            /// In the order in which a revocation ends them.
            pub(crate) const ALL: &[Self] = &[$(Self::$kind),*];

            fn row(self) -> [Reach; 8] {
                use Reach::{All, No, Own};
                match self {
                    $(Self::$kind => $row,)*
                }
            }
        }
    };
}

// Grants come before sessions, because a grant is judged by its session.
access_kinds! {
    //                    Session  Credentials  App  Browser  OtherSessions  Recovery  LoginPolicy  Email
    /// A grant whose authorization code, device code or sign-on code has yet to be exchanged.
    AuthorizationCode => [Own,     All,         All, No,      All,           All,      All,         All],
    /// An application's tokens, or a host session.
    Grant             => [Own,     Own,         Own, No,      All,           No,       No,          No],
    Session           => [Own,     Own,         Own, No,      All,           No,       No,          No],
    /// A cross-device login in progress.
    Login             => [Own,     All,         All, Own,     All,           All,      All,         All],
    /// An enrolment link or an invitation: to the account, or by the account as an administrator.
    Link              => [No,      All,         No,  No,      All,           All,      No,          Own],
    /// An email address that waits to be verified.
    EmailVerification => [No,      All,         No,  No,      All,           All,      No,          All],
    /// An app that is enrolled for pairing.
    App               => [No,      Own,         Own, No,      No,            No,       No,          No],
    RememberedBrowser => [No,      Own,         Own, Own,     All,           All,      No,          No],
    /// A session's right to add a passkey through "This is my computer".
    EnrolmentWindow   => [No,      No,          No,  No,      No,            All,      No,          No],
    /// A method's check in progress, whose result [`RevocationStatus`](super::RevocationStatus) refuses.
    Authentication    => [No,      Own,         No,  No,      No,            No,       No,          All],
}

/// How much of one kind of access a cause ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    No,
    /// Only what came from the session, credential, app, browser or email address in question.
    Own,
    /// All that the principal [prevails over](Principal::prevails_over).
    All,
}

/// Why access is revoked, and which session, credentials, app or browser is in question.
#[derive(Clone, Copy)]
pub(crate) enum Cause<'a> {
    Session(TokenHash, SessionEnding),
    /// These credentials are removed, replaced or reset. The list is empty for a first password.
    Credentials(&'a [&'a CredentialRecord]),
    /// An enrolled app is removed, or ends with its credential.
    App(TokenHash),
    /// A remembered browser is forgotten.
    Browser(TokenHash),
    /// "End all other sessions", or the operator ends all sessions.
    OtherSessions,
    /// An enrolment link or an invitation lets a device into an existing account.
    Recovery,
    /// The account starts or stops requiring pairing, or trusting same-network browsers.
    LoginPolicy,
    /// The account's email address is set, changed or removed. A login in progress has the old value.
    Email,
    /// The account is disabled, enabled or deleted.
    Account,
    /// The service that keeps the account asks, through the private API, to end all its access.
    Service,
}

/// A [`Cause`] without what it refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CauseKind {
    Session(SessionEnding),
    Credentials,
    App,
    Browser,
    OtherSessions,
    Recovery,
    LoginPolicy,
    Email,
    Account,
    Service,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SessionEnding {
    Logout,
    /// A new login in the same browser takes over the cookie.
    Replaced,
    /// The account holder picks the session on the account page.
    AccountPage,
}

impl AccessKind {
    pub(crate) fn reach(self, cause: CauseKind) -> Reach {
        let [session, credentials, app, browser, other_sessions, recovery, login_policy, email] =
            self.row();
        match cause {
            CauseKind::Session(_) => session,
            CauseKind::Credentials => credentials,
            CauseKind::App => app,
            CauseKind::Browser => browser,
            CauseKind::OtherSessions => other_sessions,
            CauseKind::Recovery => recovery,
            CauseKind::LoginPolicy => login_policy,
            CauseKind::Email => email,
            CauseKind::Account | CauseKind::Service => Reach::All,
        }
    }
}

impl Cause<'_> {
    pub(crate) fn kind(self) -> CauseKind {
        match self {
            Self::Session(_, ending) => CauseKind::Session(ending),
            Self::Credentials(_) => CauseKind::Credentials,
            Self::App(_) => CauseKind::App,
            Self::Browser(_) => CauseKind::Browser,
            Self::OtherSessions => CauseKind::OtherSessions,
            Self::Recovery => CauseKind::Recovery,
            Self::LoginPolicy => CauseKind::LoginPolicy,
            Self::Email => CauseKind::Email,
            Self::Account => CauseKind::Account,
            Self::Service => CauseKind::Service,
        }
    }

    /// Returns the session, if the cause is that one session ends.
    pub(crate) fn session(self) -> Option<TokenHash> {
        match self {
            Self::Session(token, _) => Some(token),
            _ => None,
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
    pub(crate) by_email: bool,
}

impl<'a> Access<'a> {
    /// One that came from nothing but its account.
    pub(crate) fn new(kind: AccessKind, made_at: Timestamp) -> Self {
        let (credential, app, session, from_session, browser, by_remembered_browser, by_email) =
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
            by_email,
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
        let (kind, session) = if grant.is_collected() {
            (AccessKind::Grant, session)
        } else {
            (AccessKind::AuthorizationCode, None)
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
        match (access.kind.reach(self.cause.kind()), self.cause) {
            (Reach::All, _) => {
                // Whoever ends "all others" keeps the browser that they do it in.
                let kept = match access.kind {
                    AccessKind::RememberedBrowser => access.from_session,
                    AccessKind::Grant => None,
                    _ => session,
                };
                let is_own = self.by.session().is_some_and(|it| Some(it.token_hash) == kept);
                !is_own && self.by.prevails_over(access)
            }
            (Reach::Own, Cause::Session(ended, _)) => {
                session.or(access.from_session) == Some(ended)
            }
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
            (Reach::Own, Cause::Email) => access.by_email,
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
