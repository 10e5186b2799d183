//! What the account page shows.

use crosslogin_protocol::{Timestamp, TokenHash, message::Account, server::Guard};
use serde::Serialize;

use super::{Accounts, email};
use crate::{
    authority::{Action, ClientGrant, CredentialRecord, Principal, SessionRecord},
    error::Error,
    store::{AccountEvent, App, RememberedBrowser},
};

const SESSIONS_SHOWN: i64 = 200;
const GRANTS_SHOWN: i64 = 1000;

#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct Overview {
    #[schema(inline)]
    status: Status,
    account: Account,
    admin: bool,
    /// The account's email address, or the email address that the service gave for an account that
    /// it stores itself.
    #[schema(required)]
    email: Option<String>,
    /// Whether `email` is only the word of the operator or an administrator.
    email_unconfirmed: bool,
    #[schema(required)]
    pending_email: Option<String>,
    /// Whether the service sends email.
    mail: bool,
    methods: Vec<String>,
    /// Whether the server stores the account. If the service stores it, no credential can be added.
    kept_here: bool,
    /// The name of the upstream provider, if the account logs in there.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    upstream: Option<String>,
    /// Whether this session may add a credential. Each credential has its own `may_change`.
    may_change: bool,
    may_enrol: bool,
    may_confirm: bool,
    may_change_pairing: bool,
    may_change_email: bool,
    /// Present unless the session is recently authenticated. With the phone's confirmation, such a
    /// session may change every credential, end every session and tighten the login policy.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    with_confirmation: Option<WithConfirmation>,
    /// When this session's credential stops being provisional.
    #[schema(value_type = Option<i64>, required)]
    probation_until: Option<Timestamp>,
    credentials: Vec<CredentialView>,
    sessions: Vec<SessionView>,
    grants: Vec<GrantView>,
    /// How many enrolment links and invitations could still add a credential.
    open_links: i64,
    apps: Vec<App>,
    pairing_required: bool,
    service_requires_pairing: bool,
    /// Whether relay protection is on.
    guard: bool,
    browsers: Vec<BrowserView>,
    counts_near: bool,
    service_counts_near: bool,
    known_browsers_only: bool,
    service_known_browsers_only: bool,
    events: Vec<AccountEvent>,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
enum Status {
    Account,
}

/// What else the phone can confirm.
#[derive(Serialize, utoipa::ToSchema)]
struct WithConfirmation {
    may_change: bool,
    may_change_email: bool,
}

#[derive(Serialize, utoipa::ToSchema)]
struct CredentialView {
    id: String,
    method: String,
    label: String,
    #[schema(required)]
    synced: Option<i64>,
    #[schema(value_type = i64)]
    created_at: Timestamp,
    #[schema(value_type = Option<i64>, required)]
    used_at: Option<Timestamp>,
    #[schema(value_type = Option<i64>, required)]
    probation_until: Option<Timestamp>,
    /// The ids of the derived credentials that would be removed with this credential.
    takes_along: Vec<String>,
    may_change: bool,
}

#[derive(Serialize, utoipa::ToSchema)]
struct SessionView {
    id: TokenHash,
    current: bool,
    browser: String,
    method: String,
    direct: bool,
    borrowed: bool,
    #[schema(required)]
    credential: Option<String>,
    #[schema(value_type = i64)]
    created_at: Timestamp,
    #[schema(value_type = Option<i64>, required)]
    used_at: Option<Timestamp>,
    may_end: bool,
}

#[derive(Serialize, utoipa::ToSchema)]
struct GrantView {
    id: String,
    application: String,
    /// The host, if this is a host session behind forward auth.
    #[schema(required)]
    host: Option<String>,
    /// Null for a device authorization grant.
    #[schema(required)]
    browser: Option<String>,
    /// For a device: the name that the person gave it, or else its user code.
    #[schema(required)]
    label: Option<String>,
    /// Whether the grant outlives a logout.
    lasting: bool,
    /// The session of the grant's browser. While that session lives, the browser can get a new grant
    /// without a login.
    #[schema(required)]
    session: Option<TokenHash>,
    #[schema(value_type = i64)]
    created_at: Timestamp,
    #[schema(value_type = i64)]
    used_at: Timestamp,
    may_end: bool,
}

#[derive(Serialize, utoipa::ToSchema)]
struct BrowserView {
    id: TokenHash,
    current: bool,
    label: String,
    /// Whether the browser counts for an account that takes known browsers only.
    enrolled: bool,
    /// The time of the browser's latest login.
    #[schema(value_type = i64)]
    created_at: Timestamp,
    #[schema(value_type = i64)]
    expires_at: Timestamp,
}

impl Accounts {
    pub(super) async fn overview(
        &self,
        current: &SessionRecord,
        remembered_token: Option<TokenHash>,
    ) -> Result<Overview, Error> {
        let account = current.account();
        let now = self.system.now();
        let reader = &mut self.store.read();
        let credential_set = reader.credential_set(&account.id, now).await?;
        let viewer = Principal::of(current, &credential_set);
        let mut sessions = reader.sessions_of(&account.id, SESSIONS_SHOWN).await?;
        // The page assumes that the current session has ended if the list lacks it.
        if sessions.iter().all(|session| session.token_hash != current.token_hash) {
            sessions.extend(reader.session(current.token_hash).await?);
        }
        for session in &mut sessions {
            let own = current.used_at.filter(|_| session.token_hash == current.token_hash);
            session.used_at = self.store.last_use(session).max(own);
        }
        let grants = self.grants(&sessions, viewer).await?;
        let sessions = sessions
            .into_iter()
            .filter(|session| session.given_by.is_none() && self.sessions.is_live(session, now));
        let record = reader.account(&account.id).await?;
        let browsers = reader.browsers_of(&account.id).await?.into_iter();
        let browsers = browsers.filter(|browser| now < browser.expires_at());
        let is_email_changeable = email::changeable(record.clone(), &credential_set).is_ok();
        let may_change_email =
            |by: Principal<'_>| is_email_changeable && by.may(Action::ChangeEmail).is_ok();
        let confirmed = viewer.if_confirmed();
        Ok(Overview {
            status: Status::Account,
            account: account.clone(),
            admin: record.as_ref().is_some_and(|record| record.admin),
            email: record
                .as_ref()
                .map_or(&current.grant.identity.email, |record| &record.email)
                .clone(),
            email_unconfirmed: record.as_ref().is_some_and(|record| record.email_unconfirmed),
            pending_email: reader
                .email_verification_of(&account.id, now)
                .await?
                .map(|pending| pending.email),
            mail: self.settings.sends_mail,
            methods: self.settings.methods.clone(),
            kept_here: record.is_some(),
            upstream: record.as_ref().and_then(|record| record.upstream.clone()).map(|issuer| {
                let current =
                    self.settings.upstream.as_ref().filter(|given| given.issuer == issuer);
                current.map_or(issuer, |upstream| upstream.name.clone())
            }),
            may_change: viewer.may(Action::AddCredential).is_ok(),
            may_enrol: viewer.may_enrol(),
            may_confirm: viewer.may(Action::ConfirmCredential).is_ok(),
            may_change_pairing: viewer.may(Action::ChangeLoginPolicy).is_ok(),
            may_change_email: may_change_email(viewer),
            with_confirmation: confirmed.is_confirmed().then(|| WithConfirmation {
                may_change: confirmed.may(Action::AddCredential).is_ok(),
                may_change_email: may_change_email(confirmed),
            }),
            probation_until: viewer.provisional_until(),
            credentials: credential_set
                .credentials
                .iter()
                .map(|credential| CredentialView::of(credential, viewer))
                .collect(),
            sessions: sessions.map(|session| SessionView::of(session, current, viewer)).collect(),
            grants,
            open_links: reader.open_links(&account.id, now).await?,
            apps: reader.apps_of(&account.id).await?,
            pairing_required: reader.requires_pairing(&account.id).await?,
            service_requires_pairing: self.settings.require_pairing,
            guard: self.settings.rules.guard != Guard::Off,
            browsers: browsers.map(|browser| BrowserView::of(browser, remembered_token)).collect(),
            counts_near: !reader.ignores_same_network(&account.id).await?,
            service_counts_near: self.settings.rules.count_near,
            known_browsers_only: reader.takes_known_browsers_only(&account.id).await?,
            service_known_browsers_only: self.settings.rules.known_browsers_only,
            events: reader.events_of(&account.id).await?,
        })
    }

    async fn grants(
        &self,
        sessions: &[SessionRecord],
        viewer: Principal<'_>,
    ) -> Result<Vec<GrantView>, Error> {
        let credential_set = viewer.credential_set;
        let reader = &mut self.store.read();
        let mut grants = reader.grants_of(&credential_set.account_id, GRANTS_SHOWN).await?;
        grants.retain(|grant| credential_set.now < self.sessions.end_of(grant));
        let clients = if grants.is_empty() { Vec::new() } else { reader.clients().await? };
        let view = |grant: ClientGrant| {
            let client = clients.iter().find(|client| client.id == grant.client_id)?;
            let session = sessions.iter().find(|session| session.token_hash == grant.session);
            let has_ended_with = |session: &SessionRecord| {
                (grant.host.is_some() || session.grant.is_borrowed())
                    && !self.sessions.is_live(session, credential_set.now)
            };
            if session.is_some_and(has_ended_with) {
                return None;
            }
            let in_browser = session.filter(|_| !grant.is_device());
            Some(GrantView {
                session: in_browser.map(|session| session.given_by.unwrap_or(session.token_hash)),
                label: grant.label,
                lasting: grant.is_lasting,
                host: grant.host,
                id: grant.id,
                application: client.settings.name.clone(),
                browser: grant.browser,
                created_at: grant.created_at,
                used_at: grant.used_at,
                may_end: session.is_none_or(|session| viewer.may(Action::End(session)).is_ok()),
            })
        };
        Ok(grants.into_iter().filter_map(view).collect())
    }
}

impl CredentialView {
    fn of(credential: &CredentialRecord, viewer: Principal<'_>) -> Self {
        let removed_together = viewer.credential_set.with_derived([credential]);
        Self {
            id: credential.id.clone(),
            method: credential.method.clone(),
            label: credential.label.clone(),
            synced: credential.synced,
            created_at: credential.created_at,
            used_at: credential.used_at,
            probation_until: viewer.credential_set.provisional_until(credential),
            takes_along: removed_together
                .iter()
                .skip(1)
                .map(|derived| derived.id.clone())
                .collect(),
            may_change: viewer.may(Action::Change(credential)).is_ok(),
        }
    }
}

impl SessionView {
    fn of(session: SessionRecord, current: &SessionRecord, viewer: Principal<'_>) -> Self {
        Self {
            may_end: viewer.may(Action::End(&session)).is_ok(),
            borrowed: session.grant.is_borrowed(),
            id: session.token_hash,
            current: session.token_hash == current.token_hash,
            browser: session.grant.browser,
            method: session.grant.identity.method,
            direct: session.grant.direct,
            credential: session.grant.identity.credential,
            created_at: session.created_at,
            used_at: session.used_at,
        }
    }
}

impl BrowserView {
    fn of(browser: RememberedBrowser, remembered_token: Option<TokenHash>) -> Self {
        Self {
            id: browser.id,
            current: Some(browser.token) == remembered_token,
            enrolled: browser.is_enrolled(),
            created_at: browser.created_at,
            expires_at: browser.expires_at(),
            label: browser.label,
        }
    }
}
