//! The part of a plan that concerns applications and hosts.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{Plan, detail};
use crate::{
    admin::{
        clients::STAYS_PUBLIC,
        setup::{ApplyOptions, applications::Application},
    },
    authority::{ClientRecord, ClientSettings},
    error::Error,
    values::names,
};

pub(in crate::admin::setup) struct ClientStep<'a> {
    pub(in crate::admin::setup) wanted: &'a Application,
    /// `None` for a new application.
    pub(in crate::admin::setup) stored: Option<ClientRecord>,
}

impl<'a> Plan<'a> {
    pub(super) fn compare_applications(
        &mut self,
        listed: &'a [Application],
        mut unlisted: Vec<ClientRecord>,
        options: ApplyOptions,
    ) -> Result<(), Error> {
        // The entries that have a client id come first, so no host's entry can take their record.
        for wanted in listed {
            let position = unlisted.iter().position(|client| wanted.is(client));
            self.compare_application(wanted, position.map(|at| unlisted.remove(at)))?;
        }
        for client in unlisted.into_iter().filter(|client| client.managed) {
            let name = &client.settings.name;
            let is_namesake = |wanted: &&Application| {
                names::visual_key(&wanted.settings.name) == names::visual_key(name)
            };
            if options.prune {
                self.describe(format!("- application {name}"), []);
                self.removed_clients.push(client);
            } else if let Some(namesake) = listed.iter().find(is_namesake) {
                return Err(namesake.place.error(format!(
                    "{name} is stored with the client id {}. Give that id, or replace the application with --prune.",
                    client.id
                )));
            } else {
                let note = format!(
                    "The application {name} is no longer in the file, and stays until --prune."
                );
                self.report.notes.push(note);
            }
        }
        Ok(())
    }

    fn compare_application(
        &mut self,
        wanted: &'a Application,
        stored: Option<ClientRecord>,
    ) -> Result<(), Error> {
        let Application { place, id, settings, secret } = wanted;
        self.report.notes.extend(settings.warnings());
        let name = &settings.name;
        let Some(before) = &stored else {
            if secret.is_none() && !settings.public && settings.uses_oidc() {
                return Err(
                    place.error("Give client_secret_file, client_secret_env, or public = true.")
                );
            }
            let id = id.as_ref().map(|id| format!("client_id: {id}"));
            self.describe(
                format!("+ application {name}"),
                id.into_iter().chain(details(None, settings)?),
            );
            self.saved_clients.push(ClientStep { wanted, stored });
            return Ok(());
        };
        if before.settings.public != settings.public {
            return Err(place.error(STAYS_PUBLIC));
        }
        let mut details = details(Some(&before.settings), settings)?;
        details.extend(
            (secret.is_some() && *secret != before.secret).then(|| "client secret: changed".into()),
        );
        details.extend((!before.managed).then(|| "managed by the file from now on".into()));
        if !details.is_empty() {
            self.describe(format!("~ application {name}"), details);
            self.saved_clients.push(ClientStep { wanted, stored });
        }
        Ok(())
    }
}

impl Application {
    /// An entry of `[[hosts]]` is the application that has that host and nothing else. If the file
    /// has moved the entry to another host, its name still identifies the application.
    fn is(&self, client: &ClientRecord) -> bool {
        let hosts =
            |settings: &ClientSettings| Vec::from_iter(settings.hosts().map(|(host, _)| host));
        let stored = &client.settings;
        match &self.id {
            Some(id) => *id == client.id,
            None if stored.uses_oidc() => false,
            None => {
                hosts(stored) == hosts(&self.settings)
                    || client.managed && names::key(&stored.name) == names::key(&self.settings.name)
            }
        }
    }
}

/// The lines follow from the settings' serde form, so a new setting cannot be left out.
fn details(before: Option<&ClientSettings>, after: &ClientSettings) -> Result<Vec<String>, Error> {
    let old = serde_json::to_value(
        before.cloned().unwrap_or_else(|| ClientSettings::named(&after.name)),
    )?;
    let new = serde_json::to_value(after)?;
    let keys =
        [&old, &new].into_iter().filter_map(Value::as_object).flat_map(|object| object.keys());
    let changed = BTreeSet::from_iter(keys).into_iter().filter(|key| old[key] != new[key]);
    let line = |key: &String| {
        let opens = key == "groups" && after.groups.is_empty();
        let value = if opens { "none, so it admits every account".into() } else { text(&new[key]) };
        detail(key, before.map(|_| text(&old[key])).as_deref(), &value)
    };
    Ok(changed.filter_map(line).collect())
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => Vec::from_iter(items.iter().map(text)).join(", "),
        other => other.to_string(),
    }
}
