//! Displaying untrusted text safely.

use icu_properties::{CodePointSetData, props::BidiControl};

/// Whether a character can move a cursor, break a line or reorder the text around it.
pub fn is_disruptive(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}' | '\u{2029}')
        || CodePointSetData::new::<BidiControl>().contains(character)
}

/// `text` with each [disruptive](is_disruptive) character replaced by `�`.
pub fn printable(text: &str) -> String {
    text.replace(is_disruptive, "\u{fffd}")
}

/// Masks a name for `account_hint`, leaving enough for the account holder to recognise
/// (`docs/protocol.md`, "Claim"). The mask has a fixed length.
pub(crate) fn masked(name: &str) -> String {
    let (local, domain) = name.split_at(name.rfind('@').filter(|&at| at > 0).unwrap_or(name.len()));
    let letters: Vec<char> = local.chars().collect();
    let (head, tail) = match letters.len() {
        0 | 1 => (0, 0),
        2..=4 => (1, 0),
        _ => (2, 1),
    };
    let head = String::from_iter(&letters[..head]);
    let tail = String::from_iter(&letters[letters.len() - tail..]);
    format!("{head}•••{tail}{domain}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_name_is_shown_in_full() {
        for (name, hint) in
            [("A", "•••"), ("@ann", "@•••"), ("ann@example.org", "a•••@example.org")]
        {
            assert_eq!(super::masked(name), hint);
        }
    }
}
