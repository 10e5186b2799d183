//! What the provider's claims say about a person. This module does no I/O.
//!
//! People can often edit these claims themselves. So an odd text is cleaned or left out, and never
//! locks its holder out.

use crosslogin_protocol::text::{is_disruptive, printable};
use serde_json::Value;

use crate::values::{groups::MOST_BYTES, names};

/// In characters. With a suffix, a name stays within the 64 that a person may choose.
const LONGEST_NAME: usize = 50;
const LONGEST_DISPLAY_NAME: usize = 64;
const LONGEST_EMAIL: usize = 254;

#[derive(Debug, PartialEq)]
pub(super) struct Profile {
    username: Option<String>,
    pub(super) display_name: Option<String>,
    pub(super) given_name: Option<String>,
    pub(super) family_name: Option<String>,
    /// Only a verified email address.
    pub(super) email: Option<String>,
    /// `None` if the operator has named a groups claim, and the claims lack it.
    pub(super) groups: Option<Vec<String>>,
}

impl Profile {
    pub(super) fn read(claims: &Value, groups_claim: Option<&str>) -> Self {
        let text =
            |name: &str| claims[name].as_str().map(str::trim).filter(|text| !text.is_empty());
        let is_verified = claims["email_verified"] == true || claims["email_verified"] == "true";
        let is_email = |email: &&str| {
            let is_odd = |character: char| is_disruptive(character) || character.is_whitespace();
            email.len() <= LONGEST_EMAIL && email.contains('@') && !email.contains(is_odd)
        };
        let part_of_name = |claim| text(claim).map(|name| shortened(name, LONGEST_DISPLAY_NAME));
        Self {
            username: text("preferred_username").map(String::from),
            display_name: part_of_name("name"),
            given_name: part_of_name("given_name"),
            family_name: part_of_name("family_name"),
            email: text("email").filter(|_| is_verified).filter(is_email).map(String::from),
            groups: groups_claim.map_or(Some(Vec::new()), |name| groups_in(claims, name)),
        }
    }

    /// Returns whether the UserInfo endpoint could add nothing that matters.
    pub(super) fn is_complete(&self) -> bool {
        self.email.is_some()
            && self.groups.is_some()
            && self.username.as_ref().or(self.display_name.as_ref()).is_some()
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            username: self.username.or(other.username),
            display_name: self.display_name.or(other.display_name),
            given_name: self.given_name.or(other.given_name),
            family_name: self.family_name.or(other.family_name),
            email: self.email.or(other.email),
            groups: self.groups.or(other.groups),
        }
    }

    pub(super) fn is_in_any(&self, wanted: &[String]) -> bool {
        self.groups.iter().flatten().any(|group| wanted.contains(group))
    }

    /// Returns the name to give a new account, unless the name is taken. The name never has an `@`, so
    /// that no application takes the name for a verified email address.
    pub(super) fn account_name(&self, subject: &str) -> String {
        let usable = |text: &str| {
            let name = names::chosen(&shortened(text.split('@').next()?, LONGEST_NAME)).ok()?;
            (!names::visual_key(&name).contains('@')).then_some(name)
        };
        let claims = [&self.username, &self.email, &self.display_name].into_iter().flatten();
        claims
            .map(String::as_str)
            .chain([subject])
            .find_map(usable)
            .unwrap_or_else(|| "user".into())
    }

    /// Returns the groups that an account can hold beside `own`, sorted. If they do not all fit, the
    /// groups in `important` come first.
    pub(super) fn storable_groups(&self, own: &[String], important: &[&String]) -> Vec<String> {
        // A name that would be stored differently could pass for another group.
        let is_storable = |group: &&String| {
            !group.contains(',') && names::chosen(group).is_ok_and(|stored| stored == **group)
        };
        let mut groups = Vec::from_iter(self.groups.iter().flatten().filter(is_storable).cloned());
        groups.sort_by_cached_key(|group| (!important.contains(&group), group.clone()));
        groups.dedup();
        let mut bytes: usize = own.iter().map(|group| group.len() + 1).sum();
        groups.retain(|group| {
            bytes += if own.contains(group) { 0 } else { group.len() + 1 };
            bytes <= MOST_BYTES + 1
        });
        groups.sort();
        groups
    }
}

/// Reads a list of texts, or one text. A claim's own name may have dots, as a URL does.
fn groups_in(claims: &Value, name: &str) -> Option<Vec<String>> {
    let nested = || name.split('.').try_fold(claims, |object, key| object.get(key));
    match claims.get(name).or_else(nested)? {
        Value::String(group) => Some(vec![group.clone()]),
        Value::Array(groups) => {
            Some(groups.iter().filter_map(Value::as_str).map(String::from).collect())
        }
        _ => None,
    }
}

fn shortened(text: &str, characters: usize) -> String {
    printable(text).chars().take(characters).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::authority::fixtures::strings;

    #[test]
    fn a_name_is_always_found_and_never_looks_like_an_email_address() {
        let long = "x".repeat(300);
        for (claims, expected) in [
            (json!({"preferred_username": " ann ", "name": "Ann Lee"}), "ann"),
            (json!({"preferred_username": "ceo@corp.example"}), "ceo"),
            (json!({"preferred_username": "ceo\u{ff20}corp.example", "name": "Eve"}), "Eve"),
            (json!({"email": "bob@corp.example", "email_verified": true, "name": "B"}), "bob"),
            (json!({"email": "ceo@corp.example", "name": "Eve"}), "Eve"),
            (json!({"preferred_username": "\u{200b}", "name": 7}), "u-17"),
            (json!({"preferred_username": long}), &long[..50]),
        ] {
            assert_eq!(Profile::read(&claims, None).account_name("u-17"), expected, "{claims}");
        }
        assert_eq!(Profile::read(&json!({}), None).account_name("@"), "user");
    }

    #[test]
    fn only_a_verified_and_plain_email_address_is_read() {
        for (email, verified, is_read) in [
            ("ann@corp.example", json!(true), true),
            ("ann@corp.example", json!("true"), true),
            ("ann@corp.example", json!("false"), false),
            ("ann@corp.example", json!(null), false),
            ("ann@corp.example\r\nX: y", json!(true), false),
            ("ann", json!(true), false),
        ] {
            let claims = json!({"email": email, "email_verified": verified});
            assert_eq!(Profile::read(&claims, None).email.is_some(), is_read, "{claims}");
        }
    }

    #[test]
    fn groups_come_from_a_list_a_text_or_a_nested_claim() {
        let claims = json!({
            "groups": ["a", 1, "b"], "hd": "corp.example", "https://corp.example/roles": ["c"],
            "realm_access": {"roles": ["d"]},
        });
        for (name, expected) in [
            ("groups", Some("a b")),
            ("hd", Some("corp.example")),
            ("https://corp.example/roles", Some("c")),
            ("realm_access.roles", Some("d")),
            ("realm_access", None),
            ("absent", None),
        ] {
            assert_eq!(Profile::read(&claims, Some(name)).groups, expected.map(strings), "{name}");
        }
    }

    #[test]
    fn the_groups_that_matter_are_stored_first_and_none_is_altered() {
        let mut groups = Vec::from_iter((0..500).map(|number| format!("group-{number}")));
        groups.extend([" admins", "cn=x,dc=y", "zebras", "zebras"].map(String::from));
        let profile = Profile::read(&json!({"groups": groups}), Some("groups"));
        let own = strings("own");
        let stored = profile.storable_groups(&own, &[&"zebras".into()]);
        let (last, rest) = stored.split_last().unwrap();
        assert!(
            last == "zebras" && rest.iter().all(|group| group.starts_with("group-")),
            "{stored:?}"
        );
        let bytes = [own, stored].concat().join(",").len();
        assert!((MOST_BYTES - 10..=MOST_BYTES).contains(&bytes), "{bytes}");
    }
}
