//! The flags of the upstream provider.

use std::path::PathBuf;

use clap::Args;
use crosslogin_server::{BuildError, Upstream};

use crate::flags::secret;

#[derive(Args)]
#[group(id = "upstream")]
pub(crate) struct Flags {
    /// Let people authenticate at this OpenID Connect provider. Its redirect URI is upstream/callback, under the base path
    #[arg(long, env = "CROSSLOGIN_UPSTREAM_ISSUER", value_name = "URL")]
    upstream_issuer: Option<String>,
    /// The client id that the provider gave this server
    #[arg(long, env = "CROSSLOGIN_UPSTREAM_CLIENT_ID", value_name = "ID")]
    upstream_client_id: Option<String>,
    /// The client secret that the provider gave this server
    #[arg(
        long,
        env = "CROSSLOGIN_UPSTREAM_CLIENT_SECRET",
        hide_env_values = true,
        allow_hyphen_values = true,
        value_name = "SECRET"
    )]
    upstream_client_secret: Option<String>,
    /// Read --upstream-client-secret from a file
    #[arg(long, env = "CROSSLOGIN_UPSTREAM_CLIENT_SECRET_FILE", value_name = "FILE")]
    upstream_client_secret_file: Option<PathBuf>,
    /// What the pages call the provider [default: the issuer's host name]
    #[arg(long, env = "CROSSLOGIN_UPSTREAM_NAME", value_name = "NAME")]
    upstream_name: Option<String>,
    /// The scopes to ask for, separated by commas [default: profile,email, and with a groups claim also groups, if the provider lists it]
    #[arg(long, env = "CROSSLOGIN_UPSTREAM_SCOPES", value_name = "SCOPES", value_delimiter = ',')]
    upstream_scopes: Vec<String>,
    /// Take each person's groups from this claim, such as groups or realm_access.roles
    #[arg(long, env = "CROSSLOGIN_UPSTREAM_GROUPS_CLAIM", value_name = "CLAIM")]
    upstream_groups_claim: Option<String>,
    /// Let in only the members of this group. May be repeated [default: everybody whom the provider authenticates]
    #[arg(
        long,
        env = "CROSSLOGIN_UPSTREAM_ALLOWED_GROUP",
        value_name = "GROUP",
        value_delimiter = ','
    )]
    upstream_allowed_group: Vec<String>,
    /// Make the members of this group administrators, and demote the provider's other people. May be repeated
    #[arg(
        long,
        env = "CROSSLOGIN_UPSTREAM_ADMIN_GROUP",
        value_name = "GROUP",
        value_delimiter = ','
    )]
    upstream_admin_group: Vec<String>,
}

impl Flags {
    pub(crate) fn is_on(&self) -> bool {
        self.upstream_issuer.is_some()
    }

    /// `is_wanted` says whether --methods names the provider.
    pub(crate) fn upstream(&self, is_wanted: bool) -> Result<Option<Upstream>, BuildError> {
        let unusable = |reason: &str| BuildError::Setting {
            setting: "upstream provider",
            reason: reason.into(),
        };
        let Some(issuer) = &self.upstream_issuer else {
            let texts = [
                &self.upstream_client_id,
                &self.upstream_client_secret,
                &self.upstream_name,
                &self.upstream_groups_claim,
            ];
            let lists =
                [&self.upstream_scopes, &self.upstream_allowed_group, &self.upstream_admin_group];
            let has_other_flags = texts.iter().any(|text| text.is_some())
                || lists.iter().any(|list| !list.is_empty())
                || self.upstream_client_secret_file.is_some();
            return match is_wanted || has_other_flags {
                true => Err(unusable("give its URL in --upstream-issuer")),
                false => Ok(None),
            };
        };
        let client_id = self
            .upstream_client_id
            .as_ref()
            .ok_or_else(|| unusable("give --upstream-client-id"))?;
        let (value, file) = (&self.upstream_client_secret, &self.upstream_client_secret_file);
        let client_secret = secret("upstream client secret file", value, file)?
            .filter(|_| value.is_none() || file.is_none())
            .ok_or_else(|| unusable("give exactly one of --upstream-client-secret and --upstream-client-secret-file"))?;
        let mut upstream = Upstream::new(issuer, client_id, client_secret);
        upstream = self.upstream_name.iter().fold(upstream, Upstream::name);
        upstream = self.upstream_scopes.iter().fold(upstream, Upstream::scope);
        upstream = self.upstream_groups_claim.iter().fold(upstream, Upstream::groups_claim);
        upstream = self.upstream_allowed_group.iter().fold(upstream, Upstream::allowed_group);
        Ok(Some(self.upstream_admin_group.iter().fold(upstream, Upstream::admin_group)))
    }
}
