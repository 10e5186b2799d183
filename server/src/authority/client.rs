//! An application that the operator has registered, and whom it admits.

use crosslogin_protocol::{Origin, TokenHash};
use serde::{Deserialize, Serialize};

use super::SessionRecord;

/// What the operator says of an application. Start from [`named`](Self::named).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
// A misspelt `groups` would open it to everybody.
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ClientSettings {
    /// What people see as they log in to it, of at most 64 characters.
    #[schema(required)]
    pub name: String,
    /// The hosts that it has behind forward auth, such as `https://wiki.example`.
    #[schema(required)]
    pub origins: Vec<String>,
    /// Where a login may return to.
    #[schema(required)]
    pub redirect_uris: Vec<String>,
    /// Where a logout may return to.
    #[schema(required)]
    pub logout_uris: Vec<String>,
    /// It can keep no secret, as an app on a phone or in a page. This cannot be changed later.
    #[schema(required)]
    pub public: bool,
    /// Which devices it may serve by the device grant.
    #[schema(required)]
    pub device: DeviceGrant,
    /// It admits the members of any of these. With none, it admits every account.
    #[schema(required)]
    pub groups: Vec<String>,
}

/// How far a client may use OAuth's device grant, which is easy to phish.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DeviceGrant {
    /// Not at all.
    #[default]
    Off,
    /// For a device on the network of the phone that approves it.
    Near,
    /// For any device, and so for that of anyone who talks a person into typing its code.
    Anywhere,
}

/// An application in the server's database.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClientRecord {
    /// Its `client_id`, which is no secret, and is never given out again.
    pub id: String,
    /// What can be changed.
    pub settings: ClientSettings,
    pub(crate) secret: Option<TokenHash>,
}

impl ClientSettings {
    /// A confidential client for every account, which has yet to get an address.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Returns whether changing `before` into these settings can only take access away.
    pub(crate) fn allows_no_more_than(&self, before: &Self) -> bool {
        let is_subset =
            |part: &[String], whole: &[String]| part.iter().all(|entry| whole.contains(entry));
        // With no groups, an application admits every account.
        let admits_no_more = before.groups.is_empty()
            || !self.groups.is_empty() && is_subset(&self.groups, &before.groups);
        let serves_no_more_devices = self.device == before.device
            || self.device == DeviceGrant::Off
            || before.device == DeviceGrant::Anywhere;
        self.name == before.name
            && admits_no_more
            && serves_no_more_devices
            && is_subset(&self.origins, &before.origins)
            && is_subset(&self.redirect_uris, &before.redirect_uris)
            && is_subset(&self.logout_uris, &before.logout_uris)
    }

    pub(crate) fn uses_oidc(&self) -> bool {
        !self.redirect_uris.is_empty() || self.device != DeviceGrant::Off
    }

    /// Each origin, after its host's name.
    pub(crate) fn hosts(&self) -> impl Iterator<Item = (String, Origin)> {
        let origins = self.origins.iter().filter_map(|it| it.parse::<Origin>().ok());
        origins.filter_map(|it| Some((it.as_url().host_str()?.to_owned(), it)))
    }
}

impl ClientRecord {
    pub(crate) fn admits(&self, session: &SessionRecord) -> bool {
        let wanted = &self.settings.groups;
        wanted.is_empty() || session.groups().any(|it| wanted.contains(it))
    }
}
