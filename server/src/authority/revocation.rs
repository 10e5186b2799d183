//! Which access each event revokes (`docs/security.md`, "What each event revokes").

use crosslogin_protocol::{Timestamp, TokenHash};

use super::{ClientGrant, CredentialRecord, Identity, Principal, SessionRecord};

/// Declares [`AccessKind`] from a table. Each row is a kind of access, each column is a cause of
/// revocation, and each cell is a [`Reach`].
macro_rules! access_kinds {
    ($($(#[$doc:meta])* $kind:ident => $row:expr,)*) => {
        /// Everything that gives access to an account, or is about to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum AccessKind {
            $($(#[$doc])* $kind,)*
        }

        impl AccessKind {
            /// Every kind, in the order in which a revocation ends them.
            pub(crate) const ALL: &[Self] = &[$(Self::$kind),*];

            fn row(self) -> [Reach; 10] {
                use Reach::{All, No, Own};
                match self {
                    $(Self::$kind => $row,)*
                }
            }
        }
    };
}

// Grants are ended before sessions, because whether a principal may end a grant depends on the
// grant's session.
access_kinds! {
    //                    Logout  Session  Credentials  App  Browser  OtherSessions  Recovery  LoginPolicy  Email  Upstream
    /// A grant whose authorization code, device code or sign-on code has yet to be exchanged.
    AuthorizationCode => [Own,    Own,     All,         All, No,      All,           All,      All,         All,   All],
    /// An action that a phone has confirmed for a session, or is asked to.
    Confirmation      => [Own,    Own,     All,         All, No,      All,           All,      All,         No,    All],
    /// A device's or an application's tokens that outlive a logout.
    LastingGrant      => [No,     Own,     Own,         Own, No,      All,           No,       No,          No,    All],
    /// An application's tokens, or a host session.
    Grant             => [Own,    Own,     Own,         Own, No,      All,           No,       No,          No,    All],
    Session           => [Own,    Own,     Own,         Own, No,      All,           No,       No,          No,    All],
    /// A cross-device login in progress.
    Login             => [Own,    Own,     All,         All, Own,     All,           All,      All,         All,   All],
    /// An enrolment link or invitation to the account, or an invitation that the account has made
    /// as an administrator.
    Link              => [No,     No,      All,         No,  No,      All,           All,      No,          Own,   No],
    /// An email address that waits to be verified.
    EmailVerification => [No,     No,      All,         No,  No,      All,           All,      No,          All,   No],
    /// An app that is enrolled for pairing.
    App               => [No,     No,      Own,         Own, No,      No,            No,       No,          No,    No],
    RememberedBrowser => [No,     No,      Own,         Own, Own,     All,           All,      No,          No,    No],
    /// A session's right to add a passkey through "This is my computer".
    EnrolmentWindow   => [No,     No,      No,          No,  No,      No,            All,      No,          No,    No],
    /// A credential check in progress. [`RevocationStatus`](super::RevocationStatus) refuses its
    /// result.
    Authentication    => [No,     No,      Own,         No,  No,      No,            No,       No,          All,   All],
}

/// How much of one kind of access a cause ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    No,
    /// Only what came from the session, credential, app, browser or email address in question.
    Own,
    /// All access of the kind, except the principal's own session and browser, and access that the
    /// principal [may not end](Principal::may_revoke).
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
    /// The account starts or stops requiring pairing, trusting same-network browsers, or taking
    /// known browsers only.
    LoginPolicy,
    /// The account's email address is set, changed or removed. Logins in progress end because they
    /// carry the old email address.
    Email,
    /// The upstream provider logs the person out, or says that they are in no allowed group.
    Upstream,
    /// The account is disabled, enabled or deleted.
    Account,
    /// The service that manages the account asks, through the private API, to end all the account's
    /// access.
    Service,
}

/// A [`Cause`] without the session, credentials, app or browser that it refers to.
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
    Upstream,
    Account,
    Service,
}

/// Why a single session ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SessionEnding {
    Logout,
    /// A new login in the same browser takes over the cookie.
    Replaced,
    /// The account holder picks the session on the account page.
    AccountPage,
    /// The app that approved the login, or the link in the mail about it, logs the browser out.
    Remote,
}

impl AccessKind {
    /// Returns how much access of this kind `cause` ends.
    pub(crate) fn reach(self, cause: CauseKind) -> Reach {
        let [
            logout,
            session,
            credentials,
            app,
            browser,
            other_sessions,
            recovery,
            login_policy,
            email,
            upstream,
        ] = self.row();
        match cause {
            CauseKind::Session(SessionEnding::Logout | SessionEnding::Replaced) => logout,
            CauseKind::Session(SessionEnding::AccountPage | SessionEnding::Remote) => session,
            CauseKind::Credentials => credentials,
            CauseKind::App => app,
            CauseKind::Browser => browser,
            CauseKind::OtherSessions => other_sessions,
            CauseKind::Recovery => recovery,
            CauseKind::LoginPolicy => login_policy,
            CauseKind::Email => email,
            CauseKind::Upstream => upstream,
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
            Self::Upstream => CauseKind::Upstream,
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

/// One session, grant, link or other means of access, and where it came from.
pub(crate) struct Access<'a> {
    pub(crate) kind: AccessKind,
    pub(crate) made_at: Timestamp,
    pub(crate) credential: Option<&'a str>,
    pub(crate) app: Option<TokenHash>,
    /// The session itself, or a collected grant's session. Its level decides who may end the
    /// access.
    pub(crate) session: Option<&'a SessionRecord>,
    /// The session that started this login, gave this grant or asked for this confirmation, or a
    /// remembered browser's latest session.
    pub(crate) from_session: Option<TokenHash>,
    pub(crate) browser: Option<TokenHash>,
    /// Whether a remembered browser has claimed this login. The login does not record which
    /// browser.
    pub(crate) by_remembered_browser: bool,
    /// Whether this link was sent to the account's email address.
    pub(crate) by_email: bool,
}

impl<'a> Access<'a> {
    /// Returns access that came from no particular credential, app, session or browser.
    pub(crate) fn new(kind: AccessKind, made_at: Timestamp) -> Self {
        Self {
            kind,
            made_at,
            credential: None,
            app: None,
            session: None,
            from_session: None,
            browser: None,
            by_remembered_browser: false,
            by_email: false,
        }
    }

    /// Returns access that came from the credential and the app with which `identity`
    /// authenticated.
    pub(crate) fn through(kind: AccessKind, made_at: Timestamp, identity: &'a Identity) -> Self {
        let credential = identity.credential.as_deref();
        let app = identity.app;
        Self { credential, app, ..Self::new(kind, made_at) }
    }

    /// Returns the access of a session, or of the lasting grant that belongs to a session's copy.
    pub(crate) fn of_session(session: &'a SessionRecord) -> Self {
        let kind = session.given_by.map_or(AccessKind::Session, |_| AccessKind::LastingGrant);
        let access = Self::through(kind, session.created_at, &session.grant.identity);
        Self { session: Some(session), from_session: session.given_by, ..access }
    }

    /// Returns the access that `grant` gives. Ending a collected grant needs the same level as
    /// ending its session. Before collection, the grant is only a login in progress.
    pub(crate) fn of_grant(grant: &'a ClientGrant, session: Option<&'a SessionRecord>) -> Self {
        let (kind, session) = if grant.is_collected() {
            (AccessKind::Grant, session)
        } else {
            (AccessKind::AuthorizationCode, None)
        };
        let credential = grant.credential.as_deref();
        let from_session = Some(grant.session);
        let access = Self::new(kind, grant.created_at);
        Self { credential, app: grant.app, session, from_session, ..access }
    }
}

/// An event that revokes access, and the principal who caused the event.
#[derive(Clone, Copy)]
pub(crate) struct Revocation<'a> {
    pub(crate) cause: Cause<'a>,
    pub(crate) by: Principal<'a>,
}

impl Revocation<'_> {
    /// Returns whether this revocation ends `access`.
    pub(crate) fn ends(&self, access: &Access<'_>) -> bool {
        let session = access.session.map(|session| session.token_hash);
        match (access.kind.reach(self.cause.kind()), self.cause) {
            (Reach::All, _) => {
                // The caller keeps their own session, remembered browser and confirmations, but
                // not their grants.
                let kept = match access.kind {
                    AccessKind::RememberedBrowser | AccessKind::Confirmation => access.from_session,
                    AccessKind::Grant => None,
                    _ => session,
                };
                let is_own = self.by.session().is_some_and(|own| Some(own.token_hash) == kept);
                !is_own && self.by.may_revoke(access)
            }
            (Reach::Own, Cause::Session(ended, _)) => {
                access.from_session.or(session) == Some(ended)
            }
            (Reach::Own, Cause::Browser(ended)) => {
                access.by_remembered_browser || access.browser == Some(ended)
            }
            (Reach::Own, Cause::App(ended)) => {
                // Release 0.1.0 did not record a session's app, so its cross-device sessions end
                // when any app is removed.
                let app_is_unrecorded = |session: &SessionRecord| {
                    !session.grant.direct && session.grant.identity.as_of.is_none()
                };
                access.app.map_or(access.session.is_some_and(app_is_unrecorded), |app| app == ended)
            }
            (Reach::Own, Cause::Credentials(ended)) => {
                ended.iter().any(|credential| self.came_from(access, credential))
            }
            (Reach::Own, Cause::Email) => access.by_email,
            _ => false,
        }
    }

    fn came_from(&self, access: &Access<'_>, credential: &CredentialRecord) -> bool {
        match access.credential {
            Some(id) => id == credential.id,
            // An app with no recorded credential is revoked with any full credential that existed
            // when the app enrolled.
            None => {
                access.kind == AccessKind::App
                    && credential.created_at <= access.made_at
                    && self.by.credential_set.provisional_until(credential).is_none()
            }
        }
    }
}
