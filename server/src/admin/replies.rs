//! The replies of the admin page's route.

use crosslogin_protocol::message::Account;
use serde::Serialize;

use crate::{
    authority::{ClientRecord, ClientSettings},
    store::{AccountRecord, EventRecord, InvitationRecord, UndeliveredLogout},
    values::redirect,
};

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum AdminReply {
    /// The reply to `show`.
    Admin {
        account: Account,
        /// False for an administrator who logs in through the upstream provider.
        may_invite: bool,
        /// Whether the OpenID Connect provider is on.
        oidc: bool,
        issuer: String,
    },
    /// The reply to `list`.
    List {
        /// All items are of the kind that the request's `list` names.
        items: Vec<ListItem>,
        /// Whether another page follows.
        more: bool,
    },
    /// The reply to `invite` and `recover`.
    Invited {
        /// The QR code, with `1` for a dark module and `0` for a light module.
        rows: Vec<String>,
        link: String,
    },
    /// The reply to `add_client`, `change_client` and `renew_secret`.
    Client {
        client: ClientView,
        /// Null unless the client has just been given a secret.
        #[schema(required)]
        secret: Option<String>,
    },
    /// The reply to every other action.
    Done,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(untagged)]
#[schema(as = AdminListItem)]
pub(crate) enum ListItem {
    Account(AccountRecord),
    Invitation(InvitationRecord),
    Client(ClientView),
    Event(EventRecord),
    Logout(UndeliveredLogout),
}

/// A registered application, without the hash of its secret.
#[derive(Serialize, utoipa::ToSchema)]
pub(crate) struct ClientView {
    id: String,
    settings: ClientSettings,
    uses_oidc: bool,
    /// Whether a set-up file manages the application.
    managed: bool,
    /// Whether a redirect URI uses http across a network.
    unencrypted: bool,
}

impl From<ClientRecord> for ClientView {
    fn from(client: ClientRecord) -> Self {
        let ClientRecord { id, settings, managed, .. } = client;
        let unencrypted = settings.redirect_uris.iter().any(|uri| redirect::is_unencrypted(uri));
        Self { id, uses_oidc: settings.uses_oidc(), managed, unencrypted, settings }
    }
}
