//! The `[[applications]]` and `[[hosts]]` of a set-up file.

use std::{collections::HashSet, env, fmt::Display};

use crosslogin_protocol::TokenHash;

use super::{
    document::{Place, Table, read_at_most, suggestion},
    people::Groups,
};
use crate::{
    admin::clients::{NO_SECRET, check_backchannel_uri, check_uri, checked, origin},
    authority::{Acr, ClientSettings, DeviceGrant},
    error::Error,
    values::{client_credentials, names, path_rules},
};

const MOST_SECRET_BYTES: u64 = 4096;
const HOST_KEYS: &[&str] = &["origin", "name", "groups", "paths", "acr_values", "always_borrowed"];
const APPLICATION_KEYS: &[&str] = &[
    "client_id",
    "name",
    "client_secret_file",
    "client_secret_env",
    "public",
    "redirect_uris",
    "logout_uris",
    "backchannel_logout_uri",
    "groups",
    "device",
    "acr_values",
    "always_borrowed",
    "offline_access",
    "popup",
    "origins",
    "paths",
];
const DEVICE_GRANTS: [(&str, DeviceGrant); 3] =
    [("off", DeviceGrant::Off), ("near", DeviceGrant::Near), ("anywhere", DeviceGrant::Anywhere)];

pub(super) struct Application {
    pub(super) place: Place,
    /// An entry of `[[hosts]]` has no client id, and is known by its host.
    pub(super) id: Option<String>,
    pub(super) settings: ClientSettings,
    /// `None` if the file names no secret.
    pub(super) secret: Option<TokenHash>,
}

pub(super) fn read(root: &Table<'_>, groups: &Groups) -> Result<Vec<Application>, Error> {
    let mut all = Vec::new();
    for table in root.tables("applications", APPLICATION_KEYS)? {
        all.push(application(&table, groups)?);
    }
    for table in root.tables("hosts", HOST_KEYS)? {
        all.push(host(&table, groups)?);
    }
    let mut seen = HashSet::new();
    for Application { place, id, settings, .. } in &all {
        let name = ("name", names::visual_key(&settings.name));
        let hosts = settings.hosts().map(|(host, _)| ("host", host));
        for (what, key) in
            id.clone().map(|id| ("client id", id)).into_iter().chain(hosts).chain([name])
        {
            if !seen.insert((what, key.clone())) {
                return Err(place.error(format!("The file has the {what} {key} twice.")));
            }
        }
    }
    Ok(all)
}

fn application(table: &Table<'_>, groups: &Groups) -> Result<Application, Error> {
    let id =
        table.require("client_id")?.text(|id| client_credentials::check_id(id).map(|()| id))?;
    let public = table.flag("public")?.unwrap_or_default();
    let uri = |uri: &str| check_uri(uri, public).map(|()| uri.to_owned());
    let backchannel_uri = |uri: &str| check_backchannel_uri(uri, public).map(|()| uri.to_owned());
    let settings = ClientSettings {
        public,
        origins: table.texts("origins", origin)?,
        redirect_uris: table.texts("redirect_uris", uri)?,
        logout_uris: table.texts("logout_uris", uri)?,
        backchannel_logout_uri: table.text("backchannel_logout_uri", backchannel_uri)?,
        device: table.text("device", |word| choice(word, &DEVICE_GRANTS))?.unwrap_or_default(),
        offline_access: table.flag("offline_access")?.unwrap_or_default(),
        popup: table.flag("popup")?.unwrap_or_default(),
        ..shared_settings(table, id, groups)?
    };
    let place = table.place.clone();
    let settings = checked(settings).map_err(|error| place.locate(error))?;
    Ok(Application { id: Some(id.to_owned()), secret: secret(table, public)?, settings, place })
}

fn host(table: &Table<'_>, groups: &Groups) -> Result<Application, Error> {
    let origin = table.require("origin")?.text(origin)?;
    let authority = origin.split_once("://").map_or(&*origin, |(_, authority)| authority);
    let settings = shared_settings(table, authority, groups)?;
    let place = table.place.clone();
    let settings = checked(ClientSettings { origins: vec![origin], ..settings });
    Ok(Application {
        id: None,
        secret: None,
        settings: settings.map_err(|error| place.locate(error))?,
        place,
    })
}

/// Reads the keys that applications and hosts both have.
fn shared_settings(
    table: &Table<'_>,
    default_name: &str,
    groups: &Groups,
) -> Result<ClientSettings, Error> {
    let name = table.text("name", names::chosen)?;
    let acr_values = Acr::ALL.map(|acr| (acr.as_str(), acr));
    Ok(ClientSettings {
        groups: table.texts("groups", |group| groups.checked(group))?,
        path_groups: path_groups(table, groups)?,
        acr_values: table.texts("acr_values", |word| choice(word, &acr_values))?,
        always_borrowed: table.flag("always_borrowed")?.unwrap_or_default(),
        ..ClientSettings::named(name.as_deref().unwrap_or(default_name))
    })
}

fn path_groups(table: &Table<'_>, groups: &Groups) -> Result<Vec<String>, Error> {
    let Some(paths) = table.get("paths") else { return Ok(Vec::new()) };
    let mut entries = Vec::new();
    for path in paths.entries(r#"a table, such as { "/admin" = ["staff"] }"#)? {
        let rule = |group| path_rules::checked(&format!("{}={}", path.key, groups.checked(group)?));
        match path.texts(rule)? {
            _ if path.key.contains('=') => {
                return Err(path.place().error("A prefix cannot hold =."));
            }
            rules if rules.is_empty() => {
                return Err(path.place().error("Give at least one group."));
            }
            rules => entries.extend(rules),
        }
    }
    Ok(entries)
}

fn choice<T: Copy>(word: &str, choices: &[(&str, T)]) -> Result<T, Error> {
    let found = choices.iter().find(|(name, _)| *name == word);
    found.map(|(_, value)| *value).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|(name, _)| name));
        Error::invalid(format!("There is no such value. {}", suggestion(word, &names)))
    })
}

fn secret(table: &Table<'_>, public: bool) -> Result<Option<TokenHash>, Error> {
    let hashed = |secret: &str| {
        client_credentials::check_secret(secret.trim()).map(|()| TokenHash::of(secret.trim()))
    };
    // Neither error quotes the value, since the operator may have put the secret itself there.
    let from_file = |path: &str| {
        let folder = std::path::absolute(table.document().resolve(".")).unwrap_or_default();
        let unreadable = |cause: &dyn Display| {
            Error::invalid(format!(
                "That file cannot be read: {cause}. A relative path starts at {}.",
                folder.display()
            ))
        };
        let bytes = read_at_most(&table.document().resolve(path), MOST_SECRET_BYTES);
        hashed(&String::from_utf8_lossy(
            &bytes.map_err(|cause| unreadable(&cause))?.unwrap_or_default(),
        ))
    };
    let from_variable = |name: &str| match env::var_os(name) {
        Some(value) => hashed(&value.to_string_lossy()),
        None => Err(Error::invalid("No variable of that name is set. Give its name, without a $.")),
    };
    match (table.get("client_secret_file"), table.get("client_secret_env")) {
        (None, None) => Ok(None),
        (Some(field), _) | (_, Some(field)) if public => Err(field.place().error(NO_SECRET)),
        (Some(_), Some(field)) => {
            Err(field.place().error("Give a file or a variable, and not both."))
        }
        (Some(field), None) => field.text(from_file).map(Some),
        (None, Some(field)) => field.text(from_variable).map(Some),
    }
}
