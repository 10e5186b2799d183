//! An application that the operator has registered, and which accounts it admits.

use crosslogin_protocol::{Origin, TokenHash, borrowed::Application};
use serde::{Deserialize, Serialize};
use url::Url;

use super::{Acr, ClientGrant, SessionRecord};

/// An application's settings. Start from [`named`](Self::named).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
// Unknown fields are refused, because a misspelt `groups` would admit every account.
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ClientSettings {
    /// The name that people see when they log in to the application, of at most 64 characters.
    #[schema(required)]
    pub name: String,
    /// The origins of the application's hosts behind forward auth, such as `https://wiki.example`.
    #[schema(required)]
    pub origins: Vec<String>,
    /// The registered redirect URIs.
    #[schema(required)]
    pub redirect_uris: Vec<String>,
    /// The registered values of `post_logout_redirect_uri`.
    #[schema(required)]
    pub logout_uris: Vec<String>,
    /// Where the server posts a logout token when one of the client's grants ends (OpenID Connect
    /// Back-Channel Logout).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub backchannel_logout_uri: Option<String>,
    /// Whether this is a public client, which has no secret, such as a mobile or single-page app.
    /// This cannot be changed later.
    #[schema(required)]
    pub public: bool,
    /// Which devices may use the device authorization grant.
    #[schema(required)]
    pub device: DeviceGrant,
    /// The application admits the members of any of these groups. If the list is empty, it admits
    /// every account.
    #[schema(required)]
    pub groups: Vec<String>,
    /// Rules for the paths of the application's hosts, each written `PREFIX=GROUP`. A request below
    /// a prefix also needs one of that prefix's groups.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub path_groups: Vec<String>,
    /// The application accepts only the sessions that were let in by one of these ways. If the list
    /// is empty, the application accepts every session.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub acr_values: Vec<Acr>,
    /// Whether every cross-device session for this application is a borrowed session, as for kiosks.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub always_borrowed: bool,
    /// Whether the client may ask for the scope `offline_access`, and so get a lasting grant.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub offline_access: bool,
    /// Whether the client logs in within a pop-up, and needs that window to keep its opener.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub popup: bool,
}

/// Which devices may use a client's device authorization grant, which is easy to phish (RFC 8628,
/// section 5.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DeviceGrant {
    /// No device.
    #[default]
    Off,
    /// Only a device on the same network as the browser that approves it.
    Near,
    /// Any device, including that of an attacker who persuades a person to type its user code.
    Anywhere,
}

/// An application in the server's database.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClientRecord {
    /// The OAuth `client_id`, which is not secret.
    pub id: String,
    /// The settings that the operator chose.
    pub settings: ClientSettings,
    /// Whether a [set-up file](crate::Setup) manages the application.
    pub managed: bool,
    /// The hash of the client secret. A public client has none.
    pub(crate) secret: Option<TokenHash>,
}

impl ClientSettings {
    /// Returns the settings of a confidential client that admits every account, and has no redirect
    /// URI or host yet.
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
            && self.backchannel_logout_uri == before.backchannel_logout_uri
            && admits_no_more
            && Acr::ALL.into_iter().all(|acr| before.accepts(acr) || !self.accepts(acr))
            && serves_no_more_devices
            && (before.path_groups.is_empty() || self.path_groups == before.path_groups)
            && (before.popup || !self.popup)
            && (before.offline_access || !self.offline_access)
            && (self.always_borrowed || !before.always_borrowed)
            && is_subset(&self.origins, &before.origins)
            && is_subset(&self.redirect_uris, &before.redirect_uris)
            && is_subset(&self.logout_uris, &before.logout_uris)
    }

    pub(crate) fn accepts(&self, acr: Acr) -> bool {
        self.acr_values.is_empty() || self.acr_values.contains(&acr)
    }

    pub(crate) fn uses_oidc(&self) -> bool {
        !self.redirect_uris.is_empty() || self.device != DeviceGrant::Off
    }

    /// Returns every group by which the application or one of its paths admits people.
    pub(crate) fn all_groups(&self) -> impl Iterator<Item = String> {
        let of_paths =
            self.path_groups.iter().filter_map(|rule| Some(rule.split_once('=')?.1.to_owned()));
        self.groups.iter().cloned().chain(of_paths)
    }

    /// Returns whether a web page with this `Origin` header is the application's own.
    pub(crate) fn has_origin(&self, header: &str) -> bool {
        let urls = self.redirect_uris.iter().chain(&self.origins);
        let mut origins = urls.filter_map(|url| Some(Url::parse(url).ok()?.origin()));
        // A private scheme has the origin `null`, as any sandboxed frame has.
        origins.any(|origin| origin.is_tuple() && origin.ascii_serialization() == header)
    }

    /// Returns the host name and the origin of each of the application's hosts.
    pub(crate) fn hosts(&self) -> impl Iterator<Item = (String, Origin)> {
        let origins = self.origins.iter().filter_map(|origin| origin.parse::<Origin>().ok());
        origins.filter_map(|origin| Some((origin.as_url().host_str()?.to_owned(), origin)))
    }
}

impl ClientRecord {
    /// Returns whether the session's account may use the application.
    pub(crate) fn admits(&self, session: &SessionRecord) -> bool {
        let wanted = &self.settings.groups;
        wanted.is_empty() || session.groups().any(|group| wanted.contains(group))
    }

    /// Returns whether the current settings still allow a grant that the session has given.
    pub(crate) fn allows(&self, grant: &ClientGrant, session: &SessionRecord) -> bool {
        self.admits(session)
            && self.settings.accepts(session.grant.acr())
            && !(grant.is_device() && self.settings.device == DeviceGrant::Off)
            && (self.settings.offline_access || !grant.is_offline_access())
    }

    /// Returns whether the session may give this application a new grant without the phone being
    /// asked again.
    pub(crate) fn is_within_reach_of(&self, session: &SessionRecord) -> bool {
        match &session.grant.borrowing {
            Some(terms) => terms.application.as_ref().is_some_and(|named| named.id == self.id),
            None => session.grant.direct || !self.settings.always_borrowed,
        }
    }

    /// Returns the application as the app is told of it.
    pub(crate) fn application(&self) -> Application {
        let mut application = Application::new(self.id.clone(), self.settings.name.clone());
        application.always_borrowed = self.settings.always_borrowed;
        application
    }
}
