//! The `[groups]` and `[[people]]` of a set-up file.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::document::{Place, Table, suggestion};
use crate::{
    admin::accounts::checked_part,
    error::Error,
    mail::checked_email,
    values::{groups, names},
};

/// A new account takes two locks, and PostgreSQL has room for some 6,000 by default.
const MOST_PEOPLE: usize = 2000;
const KEYS: &[&str] =
    &["name", "display_name", "given_name", "family_name", "email", "groups", "admin", "disabled"];

/// What the file says of a text: `None` leaves it as it is, and `Some(None)` removes it.
pub(super) type Stated = Option<Option<String>>;

pub(super) struct Person {
    pub(super) place: Place,
    pub(super) name: String,
    pub(super) display_name: Stated,
    pub(super) given_name: Stated,
    pub(super) family_name: Stated,
    pub(super) email: Stated,
    pub(super) email_place: Place,
    pub(super) groups: Vec<String>,
    pub(super) admin: Option<bool>,
    pub(super) disabled: Option<bool>,
}

/// The names under `[groups]`, if the file has that table. The file may then use no other group.
pub(super) struct Groups(Option<BTreeSet<String>>);

const GROUPS_EXAMPLE: &str = r#"[groups], and under it lines such as family = ["ann", "bob"]"#;

impl Groups {
    pub(super) fn read(root: &Table<'_>) -> Result<Self, Error> {
        let Some(table) = root.get("groups") else { return Ok(Self(None)) };
        let groups = table.entries(GROUPS_EXAMPLE)?.into_iter();
        let names = groups.map(|group| {
            groups::checked_name(group.key).map_err(|error| group.place().locate(error))
        });
        Ok(Self(Some(names.collect::<Result<_, _>>()?)))
    }

    pub(super) fn checked(&self, name: &str) -> Result<String, Error> {
        let name = groups::checked_name(name)?;
        match self.0.as_ref().filter(|declared| !declared.contains(&name)) {
            None => Ok(name),
            Some(declared) => {
                let advice = suggestion(&name, &Vec::from_iter(declared));
                Err(Error::invalid(format!("The group {name} is not under [groups]. {advice}")))
            }
        }
    }
}

pub(super) fn read(root: &Table<'_>, declared: &Groups) -> Result<Vec<Person>, Error> {
    let tables = root.tables("people", KEYS)?;
    if let Some(surplus) = tables.get(MOST_PEOPLE) {
        return Err(surplus.place.error(format!("A file lists at most {MOST_PEOPLE} people.")));
    }
    let mut people = Vec::new();
    let mut seen = HashSet::new();
    for table in &tables {
        let person = person(table, declared)?;
        let email = person.email.iter().flatten().map(|email| ("email", names::email_key(email)));
        for (key, value) in [("name", names::visual_key(&person.name))].into_iter().chain(email) {
            if !seen.insert((key, value)) {
                let sentence = format!(
                    "An earlier person has the same {key}, and applications would take the two for one."
                );
                return Err(table.require(key)?.place().error(sentence));
            }
        }
        people.push(person);
    }
    add_members(root, &mut people)?;
    Ok(people)
}

fn person(table: &Table<'_>, declared: &Groups) -> Result<Person, Error> {
    let part = |key| table.text(key, |text| checked_part(Some(text.into())));
    let email = |text: &str| match text.trim() {
        "" => Ok(None),
        text => checked_email(text).map(|email| Some(email.to_owned())),
    };
    Ok(Person {
        place: table.place.clone(),
        name: table.require("name")?.text(|name| names::visible(names::normal(name)?))?,
        display_name: part("display_name")?,
        given_name: part("given_name")?,
        family_name: part("family_name")?,
        email: table.text("email", email)?,
        email_place: table.get("email").map_or(table.place.clone(), |field| field.place()),
        groups: table.texts("groups", |group| declared.checked(group))?,
        admin: table.flag("admin")?,
        disabled: table.flag("disabled")?,
    })
}

/// Adds the groups under `[groups]` to their members, and puts each person's groups in order.
fn add_members(root: &Table<'_>, people: &mut [Person]) -> Result<(), Error> {
    let listed = Vec::from_iter(people.iter().map(|person| person.name.clone()));
    let positions: HashMap<_, _> = listed.iter().map(|name| names::key(name)).zip(0..).collect();
    let position = |name: &str| {
        let name = names::normal(name)?;
        positions.get(&names::key(&name)).copied().ok_or_else(|| {
            let advice = suggestion(&name, &listed);
            Error::invalid(format!("No entry of [[people]] is called {name}. {advice}"))
        })
    };
    let table = root.get("groups").map(|table| table.entries(GROUPS_EXAMPLE)).transpose()?;
    for group in table.unwrap_or_default() {
        let members: Vec<usize> = group.texts(position)?;
        members.into_iter().for_each(|member| people[member].groups.push(group.key.to_owned()));
    }
    for person in people {
        let sorted = groups::changed(&[], &person.groups, &[]);
        person.groups = sorted.map_err(|error| person.place.locate(error))?;
    }
    Ok(())
}
