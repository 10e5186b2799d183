//! The groups that the operator puts accounts in.

use std::collections::BTreeSet;

use crate::{error::Error, values::names};

/// The limit on an account's group names together. They are sent in an HTTP header and in ID
/// tokens, and proxies limit the size of headers.
pub(crate) const MOST_BYTES: usize = 2048;

/// Returns `groups` with some added and others removed, sorted. Names are case-sensitive, because
/// applications compare them exactly.
pub(crate) fn changed(
    groups: &[String],
    add: &[String],
    remove: &[String],
) -> Result<Vec<String>, Error> {
    let add = checked(add)?;
    let remove = checked(remove)?;
    if let Some(both) = add.intersection(&remove).next() {
        return Err(Error::invalid(format!("The group {both} is both added and removed.")));
    }
    let all = BTreeSet::from_iter(groups.iter().cloned().chain(add));
    let kept = Vec::from_iter(all.difference(&remove).cloned());
    if kept.join(",").len() > MOST_BYTES {
        let description = format!("The groups' names may take {MOST_BYTES} bytes together.");
        return Err(Error::invalid(description));
    }
    Ok(kept)
}

/// Returns one group's name as it is stored.
pub(crate) fn checked_name(name: &str) -> Result<String, Error> {
    match name.contains(',') {
        true => Err(Error::invalid("A group's name cannot hold a comma. Give each by itself.")),
        false => names::chosen(name).map_err(|error| error.about("That is no name for a group.")),
    }
}

fn checked(groups: &[String]) -> Result<BTreeSet<String>, Error> {
    groups.iter().map(|name| checked_name(name)).collect()
}
