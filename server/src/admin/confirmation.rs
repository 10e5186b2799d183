//! Words an admin page's request for the phone, and asks the phone to confirm it.

use std::{collections::BTreeSet, sync::Arc};

use axum::{Json, extract::State, http::HeaderMap};
use crosslogin_protocol::{ErrorCode, TokenHash, text::printable};
use serde_json::Value;

use super::{
    Admin,
    accounts::{AccountChange, checked_full_name},
    clients::checked,
    invitations::checked_rights,
    page::{Action, lifetime},
};
use crate::{
    authority::{self, Acr, ClientSettings},
    error::{Error, Reason},
    http::{Body, Limits},
    mail::checked_email,
    sessions::{
        Sessions,
        confirmations::{ConfirmationView, request_hash},
    },
    store::{Reader, Rights},
    values::{groups, names, wording::Wording},
};

pub(crate) async fn ask(
    State(sessions): State<Arc<Sessions>>,
    State(limits): State<Arc<Limits>>,
    headers: HeaderMap,
    Body(action): Body<Action>,
) -> Result<Json<ConfirmationView>, Error> {
    let session = sessions.required(&headers).await?;
    let request = action.hash()?;
    let reader = &mut sessions.store.read();
    let admin = Admin::on_page(&sessions, session.clone(), request);
    admin.actor(reader, authority::Action::Administer, Some(Acr::Unchecked)).await?;
    // The text names other people's accounts, and the browser can read the text too.
    let opening = Action::Show.hash()?;
    if request != opening && sessions.confirmed(reader, &session, opening).await?.is_none() {
        return Err(Reason::PageClosed.into());
    }
    let asked = (request, word(reader, action).await?);
    sessions.ask_for_page(&limits, (&session, &headers), "admin", asked).await.map(Json)
}

impl Action {
    /// All reading counts as one request: opening the page.
    pub(super) fn hash(&self) -> Result<TokenHash, Error> {
        request_hash("admin", if let Self::List { .. } = self { &Self::Show } else { self })
    }
}

/// Refuses what the action itself would refuse as malformed, so that nobody confirms in vain.
async fn word(reader: &mut Reader<'_>, action: Action) -> Result<Wording, Error> {
    let named = |key, name: &str| Wording::new(key, &[("name", name)]);
    Ok(match action {
        Action::Show | Action::List { .. } => Wording::new("show_admin", &[]),
        Action::Invite { name, groups, admin, email, display_name, expires_in } => {
            lifetime(expires_in)?;
            let name = names::visible(names::normal(&name)?)?;
            let wording = named(if admin { "invite_admin" } else { "invite" }, &name);
            let rights = checked_rights(Rights { groups, admin, email, display_name })?;
            let wording = with_value(wording, "with_email", rights.email);
            let wording = with_value(wording, "display_name", rights.display_name);
            with_groups(wording, "groups_added", &rights.groups)?
        }
        Action::Recover { id, expires_in } => {
            lifetime(expires_in)?;
            named("recover", &account_name(reader, &id).await?)
        }
        Action::Withdraw { id } => {
            named("withdraw", &reader.invited_name(&id).await?.ok_or(Reason::NoInvitation)?)
        }
        Action::ChangeAccount { id, change } => {
            word_change(&account_name(reader, &id).await?, change)?
        }
        Action::AddClient { settings } => {
            let settings = checked(settings)?;
            with_settings(
                named("add_client", &settings.name),
                &ClientSettings::named(&settings.name),
                &settings,
            )?
        }
        Action::ChangeClient { id, was, settings } => with_settings(
            named("change_client", &client_name(reader, &id).await?),
            &was,
            &checked(settings)?,
        )?,
        Action::RenewSecret { id } => named("renew_secret", &client_name(reader, &id).await?),
        Action::RemoveClient { id } => named("remove_client", &client_name(reader, &id).await?),
    })
}

fn word_change(name: &str, change: AccountChange) -> Result<Wording, Error> {
    let about = |key| Wording::new(key, &[("name", name)]);
    Ok(match change {
        AccountChange::Rename { name } => about("rename_account")
            .and("new_name", &[("name", &names::visible(names::normal(&name)?)?)]),
        AccountChange::FullName { full_name } => {
            let name = checked_full_name(full_name)?;
            let wording = with_value(about("set_full_name"), "display_name", name.display_name);
            let wording = with_value(wording, "given_name", name.given_name);
            with_value(wording, "family_name", name.family_name)
        }
        AccountChange::SetEmail { email, replace } => {
            let key = if replace { "replace_email" } else { "give_email" };
            Wording::new(key, &[("name", name), ("email", checked_email(&email)?)])
        }
        AccountChange::Groups { add, remove } => with_groups(
            with_groups(about("change_groups"), "groups_added", &add)?,
            "groups_removed",
            &remove,
        )?,
        AccountChange::Promote => about("promote"),
        AccountChange::Demote => about("demote"),
        AccountChange::EndSessions => about("end_sessions"),
        AccountChange::Disable => about("disable"),
        AccountChange::Enable => about("enable"),
        AccountChange::RemoveAddress => about("remove_address"),
        AccountChange::Delete => about("delete"),
    })
}

fn with_value(wording: Wording, key: &str, value: Option<String>) -> Wording {
    match value {
        Some(value) => wording.and(key, &[("value", &value)]),
        None => wording,
    }
}

fn with_groups(wording: Wording, key: &str, listed: &[String]) -> Result<Wording, Error> {
    let listed = groups::changed(&[], listed, &[])?.join(", ");
    Ok(if listed.is_empty() { wording } else { wording.and(key, &[("groups", &listed)]) })
}

/// Adds a line for each setting that differs. The lines follow from the settings' serde form, so a
/// new setting cannot be left out of the text.
fn with_settings(
    mut wording: Wording,
    before: &ClientSettings,
    after: &ClientSettings,
) -> Result<Wording, Error> {
    let before = serde_json::to_value(before)?;
    let after = serde_json::to_value(after)?;
    let all = [&before, &after]
        .into_iter()
        .filter_map(Value::as_object)
        .flat_map(|settings| settings.keys());
    for name in BTreeSet::from_iter(all) {
        let value = &after[name];
        if before[name] == *value {
            continue;
        }
        let listed = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        let text = Vec::from_iter(listed.iter().filter_map(Value::as_str)).join(", ");
        let state = match value {
            Value::Bool(true) => "on",
            _ if name == "device" => &text,
            _ if text.is_empty() => "off",
            _ => "on",
        };
        wording = wording.and(&format!("settings.{name}.{state}"), &[("value", &text)]);
    }
    Ok(wording)
}

async fn account_name(reader: &mut Reader<'_>, id: &str) -> Result<String, Error> {
    Ok(reader.account(&printable(id)).await?.ok_or(Reason::AccountNotFound)?.name)
}

async fn client_name(reader: &mut Reader<'_>, id: &str) -> Result<String, Error> {
    Ok(reader.client(id).await?.ok_or(Error::of(ErrorCode::NotFound))?.settings.name)
}

#[cfg(test)]
mod tests {
    use utoipa::PartialSchema;

    use super::*;
    use crate::text::catalogues::Language;

    #[test]
    fn every_setting_of_an_application_has_words() {
        let schema = serde_json::to_value(ClientSettings::schema()).unwrap();
        let words = Language::default().words("actions.settings").as_object().unwrap();
        let settings = schema["properties"].as_object().unwrap();
        assert_eq!(BTreeSet::from_iter(settings.keys()), words.keys().collect());
    }
}
