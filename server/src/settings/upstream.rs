//! The settings of the upstream provider.

use crosslogin_protocol::{DisplayName, Origin, text::printable};
use secrecy::{ExposeSecret, SecretString};
use url::Url;

use super::BuildError;

/// An OpenID Connect provider at which people authenticate (`docs/upstream.md`). Give it to
/// [`Builder::upstream`](crate::Builder::upstream).
///
/// Register `upstream/callback` there as the redirect URI, and `upstream/logout` as the back-channel
/// logout URI, both under the base path.
#[derive(Clone, Debug)]
#[must_use]
pub struct Upstream {
    pub(crate) issuer: String,
    pub(crate) client_id: String,
    pub(crate) client_secret: SecretString,
    /// Empty until it is given or [`checked`](Self::checked).
    pub(crate) name: String,
    pub(crate) scopes: Vec<String>,
    pub(crate) groups_claim: Option<String>,
    pub(crate) allowed_groups: Vec<String>,
    pub(crate) admin_groups: Vec<String>,
}

impl Upstream {
    /// `issuer` must be spelt as in the provider's discovery document, with any final slash.
    pub fn new(
        issuer: impl Into<String>,
        client_id: impl Into<String>,
        client_secret: impl Into<String>,
    ) -> Self {
        Self {
            issuer: issuer.into(),
            client_id: client_id.into(),
            client_secret: client_secret.into().into(),
            name: String::new(),
            scopes: Vec::new(),
            groups_claim: None,
            allowed_groups: Vec::new(),
            admin_groups: Vec::new(),
        }
    }

    /// What the pages call the provider. The default is the issuer's host name.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Asks for this scope besides `openid`, in place of the defaults. Those are `profile` and
    /// `email`, and with a groups claim also `groups`, if the provider lists that scope.
    pub fn scope(mut self, scope: impl Into<String>) -> Self {
        self.scopes.push(scope.into());
        self
    }

    /// Takes each person's groups from this claim. Dots lead into a nested claim, as in
    /// `realm_access.roles`.
    pub fn groups_claim(mut self, claim: impl Into<String>) -> Self {
        self.groups_claim = Some(claim.into());
        self
    }

    /// Lets in only the members of the groups that are named in this way. By default, everybody
    /// whom the provider authenticates gets in.
    pub fn allowed_group(mut self, group: impl Into<String>) -> Self {
        self.allowed_groups.push(group.into());
        self
    }

    /// Makes the members of this group administrators, and demotes the provider's other people, at
    /// each login.
    pub fn admin_group(mut self, group: impl Into<String>) -> Self {
        self.admin_groups.push(group.into());
        self
    }

    /// Validates the settings without asking the provider, and fills in the name.
    pub(crate) fn checked(mut self) -> Result<Self, BuildError> {
        let origin =
            self.origin().map_err(|reason| BuildError::setting("upstream issuer", reason))?;
        let is_plain = |text: &str| !text.is_empty() && printable(text.trim()) == text;
        let is_scope = |scope: &String| is_plain(scope) && !scope.contains([' ', '"', '\\']);
        let mut groups = self.allowed_groups.iter().chain(&self.admin_groups).peekable();
        let one_line = "give one line of text, with no spaces around it";
        for (wrong, setting, reason) in [
            (!is_plain(&self.client_id), "upstream client id", one_line),
            (!is_plain(self.client_secret.expose_secret()), "upstream client secret", one_line),
            (!self.scopes.iter().all(is_scope), "upstream scope", "give each scope by itself"),
            (!self.groups_claim.as_deref().is_none_or(is_plain), "upstream groups claim", one_line),
            (
                groups.peek().is_some() && self.groups_claim.is_none(),
                "upstream group",
                "name the claim that lists a person's groups (--upstream-groups-claim)",
            ),
            (!groups.all(|group| is_plain(group)), "upstream group", one_line),
        ] {
            if wrong {
                return Err(BuildError::setting(setting, reason));
            }
        }
        if self.name.trim().is_empty() {
            origin.host().clone_into(&mut self.name);
        } else if let Err(reason) = self.name.parse::<DisplayName>() {
            return Err(BuildError::setting("upstream name", reason));
        }
        Ok(self)
    }

    /// Returns the issuer's origin, which is https or localhost.
    pub(crate) fn origin(&self) -> Result<Origin, String> {
        let url =
            Url::parse(&self.issuer).ok().filter(|_| !self.issuer.contains(char::is_whitespace));
        let url = url.ok_or("it is not a web address such as https://id.example")?;
        if url.query().is_some() || url.fragment().is_some() {
            return Err("it has a query or a fragment; leave out everything from ? or #".into());
        }
        if url.path().contains("/.well-known/") {
            return Err("leave out everything from /.well-known".into());
        }
        Origin::of(&url).map_err(|error| error.to_string())
    }
}
