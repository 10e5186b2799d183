//! Account names and mail addresses, and when two are the same.

use crosslogin_protocol::text::is_disruptive;
use icu_casemap::CaseMapper;
use icu_normalizer::ComposingNormalizer;
use icu_properties::{
    CodePointMapData, CodePointSetData,
    props::{DefaultIgnorableCodePoint, GeneralCategory},
};
use url::Host;

use crate::error::{Error, Reason};

/// The catalogues name it.
const MAX_CHOSEN: usize = 64;
/// An address is a name too.
const MAX_LENGTH: usize = 254;
/// Each passes for a space or for nothing, as the font has it: thin spaces, Hangul's fillers,
/// blanks in Braille, hieroglyphs and Khitan, the place of an object, and a note without a head.
const BLANKS: &str = "\u{2006}\u{2009}\u{200a}\u{115f}\u{1160}\u{3164}\u{ffa0}\
                      \u{2800}\u{13441}\u{13442}\u{16fe4}\u{fffc}\u{1d159}";

/// A name or label that a person makes up.
pub(crate) fn chosen(name: &str) -> Result<String, Error> {
    visible(at_most(MAX_CHOSEN, name)?)
}

/// For a new name. One that is stored already keeps working.
pub(crate) fn visible(name: String) -> Result<String, Error> {
    if look(&name).is_empty() {
        return Err(Reason::NameInvisible.into());
    }
    if let Some(blank) = name.chars().find(|it| BLANKS.contains(*it)).map(u32::from) {
        let description = format!("A name cannot hold the blank U+{blank:04X}. Use a plain space.");
        return Err(Error::detailed(Reason::NameHasBlank, description));
    }
    Ok(name)
}

/// The name as it is kept and shown: trimmed, and in NFC.
pub(crate) fn normal(name: &str) -> Result<String, Error> {
    at_most(MAX_LENGTH, name)
}

fn at_most(limit: usize, name: &str) -> Result<String, Error> {
    let name = ComposingNormalizer::new_nfc().normalize(name.trim());
    if name.is_empty() || name.chars().count() > limit {
        return Err(match limit {
            MAX_CHOSEN => Error::from(Reason::NameLength),
            _ => Error::invalid(format!("A name has 1 to {limit} characters.")),
        });
    }
    if name.contains(is_disruptive) {
        return Err(Reason::NameHasControl.into());
    }
    Ok(name.into_owned())
}

/// What an account is found by.
pub(crate) fn key(name: &str) -> String {
    // Folding can undo NFC, so that is applied again.
    let nfc = |text: &str| ComposingNormalizer::new_nfc().normalize(text).into_owned();
    let (name, cases) = (nfc(name), CaseMapper::new());
    let full = nfc(&cases.fold_string(&name));
    let simple = name.chars().map(|it| if it == 'ς' { it } else { cases.simple_fold(it) });
    // Full folding joins domains that have different owners: ß with ss, and ς with σ. It stays
    // part of the key, so that names which an earlier release told apart stay apart.
    match name.contains('@').then(|| nfc(&simple.collect::<String>())) {
        Some(simple) if simple != full => format!("{full}\n{simple}"),
        _ => full,
    }
}

/// What is left of a name to the eye. It decides whether a name is free, and finds no account.
pub(crate) fn look(name: &str) -> String {
    let unseen = |it| {
        CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(it)
            || CodePointMapData::<GeneralCategory>::new().get(it) == GeneralCategory::Format
            || BLANKS.contains(it)
    };
    let seen = name.replace(unseen, "");
    let plain = ComposingNormalizer::new_nfkc().normalize(&seen);
    key(&plain.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// With its domain in the ASCII form, which every mail server takes and some browsers send.
pub(crate) fn deliverable(address: &str) -> String {
    let international = address.rsplit_once('@').filter(|(_, domain)| !domain.is_ascii());
    match international.map(|(user, domain)| (user, Host::parse(domain))) {
        Some((user, Ok(Host::Domain(domain)))) => format!("{user}@{domain}"),
        _ => address.to_owned(),
    }
}

/// What an address is found by.
pub(crate) fn mailbox(address: &str) -> String {
    deliverable(address).to_ascii_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_compared_after_trimming_nfc_and_case_folding() {
        let key_of = |name| key(&chosen(name).unwrap());
        assert_eq!(key_of(" Zo\u{eb} "), key_of("ZOE\u{308}"));
        assert_eq!(key_of("Stra\u{df}e"), key_of("STRASSE"));
        assert_ne!(key_of("Zo\u{eb}"), key_of("Zoe"));
    }

    #[test]
    fn addresses_at_different_domains_are_different_names() {
        assert_eq!(key("\u{c4}nn@B\u{dc}cher.example"), key("\u{e4}nn@b\u{fc}cher.example"));
        for (one, other) in
            [("a@stra\u{df}e.example", "a@strasse.example"), ("a@βόλος.example", "a@βόλοσ.example")]
        {
            assert!(key(one) != key(other) && look(one) != look(other), "{one}");
        }
    }

    #[test]
    fn a_name_that_could_disturb_a_screen_is_refused() {
        for name in ["", " ", "a\nb", "\u{1b}[2J", "a\u{202e}b", "a\0", &"x".repeat(65)] {
            assert!(chosen(name).is_err(), "{name:?}");
        }
    }
}
