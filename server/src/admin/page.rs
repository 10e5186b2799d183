//! The admin page's route and its actions.

use std::{sync::Arc, time::Duration};

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::TokenHash;
use serde::{Deserialize, Serialize};
use utoipa::{
    PartialSchema,
    openapi::{RefOr, Schema},
};

use super::{
    Admin, Invitation, PageSession, Registration,
    accounts::AccountChange,
    replies::{AdminReply, ListItem},
};
use crate::{
    authority::{self, ClientSettings, SessionRecord},
    error::{Error, Reason},
    http::{Body, Limits},
    pages::qr_rows,
    sessions::Sessions,
    store::{Listing, Rights},
    values::names,
};

const PAGE: u32 = 25;
const LONGEST_INVITATION: u64 = 7 * 24 * 3600;

#[derive(Serialize, Deserialize, utoipa::ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
#[schema(as = AdminAction)]
pub(crate) enum Action {
    Show,
    List {
        list: List,
        #[serde(default)]
        search: String,
        #[serde(default)]
        offset: u32,
    },
    Invite {
        name: String,
        #[serde(default)]
        groups: Vec<String>,
        #[serde(default)]
        admin: bool,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        email: Option<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        display_name: Option<String>,
        expires_in: u64,
    },
    Recover {
        id: String,
        expires_in: u64,
    },
    Withdraw {
        id: String,
    },
    ChangeAccount {
        id: String,
        change: AccountChange,
    },
    AddClient {
        #[schema(schema_with = partial_settings)]
        settings: ClientSettings,
    },
    ChangeClient {
        id: String,
        /// The settings as the page last read them, so that a concurrent change is not overwritten.
        #[schema(schema_with = partial_settings)]
        was: Box<ClientSettings>,
        #[schema(schema_with = partial_settings)]
        settings: ClientSettings,
    },
    RenewSecret {
        id: String,
    },
    RemoveClient {
        id: String,
    },
}

#[derive(Clone, Copy, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = AdminList)]
pub(crate) enum List {
    People,
    Invitations,
    Clients,
    Events,
    Changes,
    /// The back-channel logouts that could not be delivered.
    Logouts,
}

/// Handles every admin action, so that none can skip the authorization check.
pub(crate) async fn act(
    State(sessions): State<Arc<Sessions>>,
    State(limits): State<Arc<Limits>>,
    headers: HeaderMap,
    Body(action): Body<Action>,
) -> Result<Json<AdminReply>, Error> {
    let Sessions { store, settings, .. } = &*sessions;
    let session = sessions.required(&headers).await?;
    let token = session.token_hash;
    let request = action.hash()?;
    let confirmation = sessions.confirmed(&mut store.read(), &session, request).await?;
    let admin = Admin::on_page(&sessions, session, request);
    // A change repeats this check under its lock. Checking here keeps unauthorized callers from
    // waiting for that lock.
    let actor = admin.actor(&mut store.read(), authority::Action::Administer, confirmation).await?;
    if action.is_limited() {
        limits.charge_edit(token)?;
    }
    let done = |()| AdminReply::Done;
    Ok(Json(match action {
        Action::Show => AdminReply::Admin {
            account: actor
                .account()
                .cloned()
                .ok_or_else(|| Error::internal("a session has no account"))?,
            may_invite: admin
                .actor(&mut store.read(), authority::Action::GiveAccess, confirmation)
                .await
                .is_ok(),
            oidc: settings.oidc,
            issuer: settings.url.origin.to_string(),
        },
        Action::List { list, search, offset } => {
            admin.page(list, Listing { search, offset, limit: PAGE + 1 }).await?
        }
        Action::Invite { name, groups, admin: is_admin, email, display_name, expires_in } => {
            let rights = Rights { groups, admin: is_admin, email, display_name };
            let url = &settings.url;
            invited(admin.invite_new(&name, rights, url, lifetime(expires_in)?).await?)?
        }
        Action::Recover { id, expires_in } => {
            invited(admin.recover(&id, &settings.url, lifetime(expires_in)?).await?)?
        }
        Action::Withdraw { id } => done(admin.withdraw(&id).await?),
        Action::ChangeAccount { id, change } => done(admin.change_account(&id, change).await?),
        Action::AddClient { settings } => registered(admin.add_client(settings).await?),
        Action::ChangeClient { id, was, settings } => {
            let replace = |stored: &mut ClientSettings| {
                if *stored != *was {
                    return Err(Reason::ClientStale.into());
                }
                *stored = settings;
                Ok(())
            };
            registered(Registration {
                client: admin.change_client(&id, replace).await?,
                secret: None,
            })
        }
        Action::RenewSecret { id } => registered(admin.renew_client_secret(&id).await?),
        Action::RemoveClient { id } => done(admin.remove_client(&id).await?),
    }))
}

impl Action {
    /// Reading is not rate limited, and neither is a change that can only take access away.
    fn is_limited(&self) -> bool {
        match self {
            Self::Show
            | Self::List { .. }
            | Self::Withdraw { .. }
            | Self::RenewSecret { .. }
            | Self::RemoveClient { .. } => false,
            Self::Invite { .. } | Self::Recover { .. } | Self::AddClient { .. } => true,
            Self::ChangeClient { was, settings, .. } => !settings.allows_no_more_than(was),
            Self::ChangeAccount { change, .. } => match change {
                AccountChange::Demote
                | AccountChange::EndSessions
                | AccountChange::Disable
                | AccountChange::RemoveAddress
                | AccountChange::Delete => false,
                AccountChange::Groups { add, .. } => !add.is_empty(),
                AccountChange::Rename { .. }
                | AccountChange::FullName { .. }
                | AccountChange::SetEmail { .. }
                | AccountChange::Promote
                | AccountChange::Enable => true,
            },
        }
    }
}

impl Admin {
    pub(super) fn on_page(
        sessions: &Sessions,
        record: Arc<SessionRecord>,
        request: TokenHash,
    ) -> Self {
        let session = Some(PageSession { record, request });
        Self { store: sessions.store.clone(), system: sessions.system.clone(), session }
    }

    /// Returns one page. `listing` asks for one extra entry, which shows whether another page
    /// follows.
    async fn page(&self, list: List, listing: Listing) -> Result<AdminReply, Error> {
        fn paged<T>(records: Vec<T>, item: fn(T) -> ListItem) -> AdminReply {
            let more = records.len() > PAGE as usize;
            AdminReply::List {
                items: records.into_iter().take(PAGE as usize).map(item).collect(),
                more,
            }
        }
        Ok(match list {
            List::People => paged(self.find_accounts(&listing).await?, ListItem::Account),
            List::Invitations => paged(self.invitations(&listing).await?, ListItem::Invitation),
            List::Events => paged(self.events(&listing).await?, ListItem::Event),
            List::Changes => paged(self.changes(&listing).await?, ListItem::Event),
            List::Logouts => {
                paged(self.store.read().undelivered_logouts(&listing).await?, ListItem::Logout)
            }
            List::Clients => {
                let all = self.clients().await?;
                let wanted = names::visual_key(&listing.search);
                let found = all.into_iter().filter(|client| {
                    let ClientSettings { name, origins, redirect_uris, groups, .. } =
                        &client.settings;
                    let texts = [name, &client.id].into_iter().chain(origins).chain(redirect_uris);
                    texts.chain(groups).any(|text| names::visual_key(text).contains(&wanted))
                });
                let window = found.skip(listing.offset as usize).take(listing.limit as usize);
                paged(window.map(Into::into).collect(), ListItem::Client)
            }
        })
    }
}

pub(super) fn lifetime(seconds: u64) -> Result<Duration, Error> {
    match seconds {
        1..=LONGEST_INVITATION => Ok(Duration::from_secs(seconds)),
        _ => Err(Error::invalid(format!("expires_in is 1 to {LONGEST_INVITATION} seconds."))),
    }
}

fn invited(Invitation { link, .. }: Invitation) -> Result<AdminReply, Error> {
    Ok(AdminReply::Invited { rows: qr_rows(&link)?, link })
}

fn registered(Registration { client, secret }: Registration) -> AdminReply {
    AdminReply::Client { client: client.into(), secret }
}

/// Returns the schema of a request's settings. Unlike a reply, a request may leave out any field.
fn partial_settings() -> RefOr<Schema> {
    let mut schema = ClientSettings::schema();
    if let RefOr::T(Schema::Object(settings)) = &mut schema {
        settings.required.clear();
    }
    schema
}
