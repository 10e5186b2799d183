//! `crosslogin clients`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use crosslogin_protocol::text::printable;
use crosslogin_server::{
    Acr, Admin, BuildError, ClientRecord, ClientSettings, DeviceGrant, Error, Registration,
};
use serde_json::{Value, json};

use crate::{
    flags,
    operate::{print, remark},
};

#[derive(Subcommand)]
pub(crate) enum Action {
    /// Register an application, and print its client id and secret. The secret is shown only once
    #[command(override_usage = "crosslogin clients add <NAME> [OPTIONS]")]
    Add(Add),
    /// Print every application, without its client secret
    List,
    /// Change an application's name, origins, redirect URIs, groups, accepted logins or device grant policy
    Change(Change),
    /// Create and print a new client secret. The old secret stops working
    RenewSecret {
        /// The application's name or client id
        name: String,
        #[command(flatten)]
        secret: ChosenSecret,
    },
    /// Remove an application, and end its OAuth grants and host sessions
    Remove {
        /// The application's name or client id
        name: String,
    },
}

#[derive(Args)]
pub(crate) struct Add {
    /// The name that people see when they log in to the application
    name: String,
    /// The client id, for an application that has an id built in [default: a random id]
    #[arg(long, value_name = "ID")]
    client_id: Option<String>,
    #[command(flatten)]
    secret: ChosenSecret,
    /// An origin to protect with forward auth, such as https://wiki.example. May be repeated
    #[arg(long, num_args = 1..)]
    origin: Vec<String>,
    /// An allowed redirect URI. May be repeated
    #[arg(long, value_name = "URI", num_args = 1..)]
    redirect_uri: Vec<String>,
    /// An allowed post-logout redirect URI. May be repeated
    #[arg(long, value_name = "URI", num_args = 1..)]
    logout_uri: Vec<String>,
    /// Register a public client, which has no secret and must use PKCE
    #[arg(long)]
    public: bool,
    #[command(flatten)]
    device: Device,
    /// Admit only the members of this group. May be repeated
    #[arg(long, num_args = 1..)]
    group: Vec<String>,
    /// Below this path of its hosts, also require this group, as in /admin=staff. May be repeated
    #[arg(long, value_name = "PREFIX=GROUP", num_args = 1..)]
    path_group: Vec<String>,
    /// Accept only the sessions that were let in these ways, separated by commas: same_device, paired, enrolled, remembered, verification_url, same_network, unchecked
    #[arg(long, value_name = "VALUES", value_delimiter = ',')]
    acr: Vec<Acr>,
    #[command(flatten)]
    sessions: Sessions,
}

#[derive(Args)]
pub(crate) struct Change {
    /// The application's name or client id
    name: String,
    /// The application's new name
    #[arg(long, value_name = "NAME")]
    rename: Option<String>,
    /// Protect this origin with forward auth. May be repeated, like every --add and --remove flag
    #[arg(long, value_name = "ORIGIN")]
    add_origin: Vec<String>,
    /// Remove this origin from the application
    #[arg(long, value_name = "ORIGIN")]
    remove_origin: Vec<String>,
    /// Allow this redirect URI
    #[arg(long, value_name = "URI")]
    add_redirect_uri: Vec<String>,
    /// Stop allowing this redirect URI
    #[arg(long, value_name = "URI")]
    remove_redirect_uri: Vec<String>,
    /// Allow this post-logout redirect URI
    #[arg(long, value_name = "URI")]
    add_logout_uri: Vec<String>,
    /// Stop allowing this post-logout redirect URI
    #[arg(long, value_name = "URI")]
    remove_logout_uri: Vec<String>,
    /// Admit the members of this group
    #[arg(long, value_name = "GROUP")]
    add_group: Vec<String>,
    /// Stop admitting this group. An application with no groups admits every account
    #[arg(long, value_name = "GROUP")]
    remove_group: Vec<String>,
    /// Add a path rule, as for `clients add`
    #[arg(long, value_name = "PREFIX=GROUP")]
    add_path_group: Vec<String>,
    /// Remove a path rule
    #[arg(long, value_name = "PREFIX=GROUP")]
    remove_path_group: Vec<String>,
    /// Accept only the sessions that were let in these ways, as for `clients add`
    #[arg(long, value_name = "VALUES", value_delimiter = ',')]
    acr: Vec<Acr>,
    /// Accept every session again, however it was let in
    #[arg(long, conflicts_with = "acr")]
    any_acr: bool,
    #[command(flatten)]
    device: Device,
    #[command(flatten)]
    sessions: Sessions,
}

#[derive(Args)]
pub(crate) struct ChosenSecret {
    /// Use this client secret, of at least 16 characters [default: a random secret]
    #[arg(long, value_name = "SECRET", conflicts_with = "client_secret_file")]
    client_secret: Option<String>,
    /// Read --client-secret from a file, which keeps the secret out of the list of processes
    #[arg(long, value_name = "FILE")]
    client_secret_file: Option<PathBuf>,
}

/// How an application's logins begin, how long they last, and how it learns that they have ended.
#[derive(Args)]
struct Sessions {
    /// Where the server posts a logout token when one of the client's logins ends (OpenID Connect Back-Channel Logout). An empty value removes the URI
    #[arg(long, value_name = "URI")]
    backchannel_logout_uri: Option<String>,
    /// Make every cross-device session for this application a borrowed session, as for kiosks
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    always_borrowed: Option<bool>,
    /// Allow the scope offline_access, whose refresh tokens outlive the person's logout
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    offline_access: Option<bool>,
    /// For an application that logs in within a pop-up: let that window keep its opener
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    popup: Option<bool>,
}

#[derive(Args)]
struct Device {
    /// Allow the device authorization grant (RFC 8628). With no value it means near: only for a device that shares the phone's public IP address
    #[arg(long, value_name = "WHERE", num_args = 0..=1, require_equals = true, default_missing_value = "near")]
    device: Option<DevicePolicy>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DevicePolicy {
    Near,
    Anywhere,
    Off,
}

pub(crate) async fn run(action: Action, as_json: bool, admin: &Admin) -> anyhow::Result<()> {
    let show =
        |fields: Fields| print(if as_json { object(fields).to_string() } else { text(fields) });
    let show_registration = |Registration { client, secret, .. }| {
        show(fields(&client, secret.as_deref()))?;
        warn_about(&client);
        if secret.is_some() && !as_json {
            remark("Copy the secret now. It is not kept, so it cannot be shown again.");
        }
        Ok(())
    };
    match action {
        Action::Add(add) => {
            let (id, secret) = (add.client_id.clone(), add.secret.read()?);
            let mut added =
                admin.add_client_with(add.settings(), id.as_deref(), secret.as_deref()).await?;
            let ClientSettings { origins, redirect_uris, device, .. } =
                added.client.settings.clone();
            // An application that only uses forward auth has no use for a client secret.
            added.secret.take_if(|_| redirect_uris.is_empty() && device == DeviceGrant::Off);
            show_registration(added)?;
            if !origins.is_empty() && !as_json {
                remark("Add each host to the proxy's file too. The shipped files have an example.");
            }
            Ok(())
        }
        Action::RenewSecret { name, secret } => show_registration(match secret.read()? {
            Some(secret) => admin.set_client_secret(&name, &secret).await?,
            None => admin.renew_client_secret(&name).await?,
        }),
        Action::Change(change) => {
            let changed =
                admin.change_client(&change.name, |settings| change.apply(settings)).await?;
            warn_about(&changed);
            show(fields(&changed, None))
        }
        Action::Remove { name } => {
            admin.remove_client(&name).await?;
            let sentence = format!("Removed {}.", printable(&name));
            print(if as_json { json!({"removed": name}).to_string() } else { sentence })
        }
        Action::List => {
            let clients = admin.clients().await?;
            let all = clients.iter().map(|client| fields(client, None));
            if as_json {
                return print(Value::from_iter(all.map(object)));
            } else if clients.is_empty() {
                remark("There are no clients yet. Add one with `crosslogin clients add`.");
                return Ok(());
            }
            print(Vec::from_iter(all.map(text)).join("\n\n"))
        }
    }
}

fn warn_about(client: &ClientRecord) {
    for warning in client.settings.warnings() {
        remark(format!("warning: {}", printable(&warning)));
    }
    if client.managed {
        remark(
            "warning: A set-up file manages this application. The next `apply` restores what the file says.",
        );
    }
}

impl ChosenSecret {
    fn read(&self) -> Result<Option<String>, BuildError> {
        flags::secret("client secret file", &self.client_secret, &self.client_secret_file)
    }
}

impl Add {
    fn settings(self) -> ClientSettings {
        let mut settings = ClientSettings::named(self.name);
        settings.redirect_uris = self.redirect_uri;
        settings.logout_uris = self.logout_uri;
        settings.origins = self.origin;
        settings.public = self.public;
        settings.groups = self.group;
        settings.path_groups = self.path_group;
        settings.acr_values = self.acr;
        self.device.apply(&mut settings);
        self.sessions.apply(&mut settings);
        settings
    }
}

impl Change {
    fn apply(&self, settings: &mut ClientSettings) -> Result<(), Error> {
        for (list, add, remove) in [
            (&mut settings.origins, &self.add_origin, &self.remove_origin),
            (&mut settings.redirect_uris, &self.add_redirect_uri, &self.remove_redirect_uri),
            (&mut settings.logout_uris, &self.add_logout_uri, &self.remove_logout_uri),
            (&mut settings.groups, &self.add_group, &self.remove_group),
            (&mut settings.path_groups, &self.add_path_group, &self.remove_path_group),
        ] {
            // Without this check, a typing mistake would silently leave the real entry in place.
            if let Some(absent) = remove.iter().find(|entry| !list.contains(entry)) {
                return Err(Error::invalid(format!("The client has no {absent} to remove.")));
            }
            list.retain(|entry| !remove.contains(entry));
            list.extend_from_slice(add);
        }
        if self.any_acr || !self.acr.is_empty() {
            settings.acr_values.clone_from(&self.acr);
        }
        if let Some(name) = &self.rename {
            settings.name.clone_from(name);
        }
        self.device.apply(settings);
        self.sessions.apply(settings);
        Ok(())
    }
}

impl Device {
    fn apply(&self, settings: &mut ClientSettings) {
        settings.device = match self.device {
            Some(DevicePolicy::Near) => DeviceGrant::Near,
            Some(DevicePolicy::Anywhere) => DeviceGrant::Anywhere,
            Some(DevicePolicy::Off) => DeviceGrant::Off,
            None => settings.device,
        };
    }
}

impl Sessions {
    fn apply(&self, settings: &mut ClientSettings) {
        if let Some(uri) = &self.backchannel_logout_uri {
            settings.backchannel_logout_uri = Some(uri.clone()).filter(|uri| !uri.is_empty());
        }
        settings.offline_access = self.offline_access.unwrap_or(settings.offline_access);
        settings.popup = self.popup.unwrap_or(settings.popup);
        settings.always_borrowed = self.always_borrowed.unwrap_or(settings.always_borrowed);
    }
}

type Fields = Vec<(&'static str, Value)>;

fn fields(
    ClientRecord { id, settings, managed, .. }: &ClientRecord,
    secret: Option<&str>,
) -> Fields {
    let mut fields = vec![("name", json!(settings.name)), ("client_id", json!(id))];
    fields.extend(secret.map(|secret| ("client_secret", json!(secret))));
    fields.extend([
        ("origins", json!(settings.origins)),
        ("redirect_uris", json!(settings.redirect_uris)),
        ("logout_uris", json!(settings.logout_uris)),
        ("public", json!(settings.public)),
        ("device", json!(settings.device)),
        ("groups", json!(settings.groups)),
    ]);
    if !settings.path_groups.is_empty() {
        fields.push(("path_groups", json!(settings.path_groups)));
    }
    if !settings.acr_values.is_empty() {
        fields.push(("acr_values", json!(settings.acr_values)));
    }
    let backchannel = settings.backchannel_logout_uri.as_ref();
    fields.extend(backchannel.map(|uri| ("backchannel_logout_uri", json!(uri))));
    fields.extend(settings.offline_access.then(|| ("offline_access", json!(true))));
    fields.extend(settings.always_borrowed.then(|| ("always_borrowed", json!(true))));
    fields.extend(settings.popup.then(|| ("popup", json!(true))));
    fields.extend(managed.then(|| ("managed", json!(true))));
    fields
}

fn object(fields: Fields) -> Value {
    Value::from_iter(fields)
}

fn text(fields: Fields) -> String {
    let word = |value: &Value| value.as_str().map_or_else(|| value.to_string(), printable);
    let lines = fields.iter().map(|(name, value)| {
        let words = match value.as_array().map(Vec::as_slice) {
            Some([]) if *name == "groups" => "none, so it admits every account".into(),
            Some([]) => "none".into(),
            Some(list) => Vec::from_iter(list.iter().map(word)).join(", "),
            None => word(value),
        };
        format!("{:14} {words}", format!("{name}:"))
    });
    Vec::from_iter(lines).join("\n")
}
