//! Validation and comparison of account names and email addresses.

use crosslogin_protocol::text::is_disruptive;
use icu_casemap::CaseMapper;
use icu_normalizer::ComposingNormalizer;
use icu_properties::{
    CodePointMapData, CodePointSetData,
    props::{DefaultIgnorableCodePoint, GeneralCategory},
};
use url::Host;

use crate::error::{Error, Reason};

/// The longest name that a person may choose. The message catalogues state this number too.
const MAX_CHOSEN: usize = 64;
/// The longest name of any kind. An email address can be an account's name.
const MAX_LENGTH: usize = 254;
/// Characters that look like a space or like nothing, depending on the font: thin spaces, Hangul
/// fillers, the blanks of Braille, Egyptian hieroglyphs and Khitan, the object replacement
/// character, and the musical null notehead.
const BLANKS: &str = "\u{2006}\u{2009}\u{200a}\u{115f}\u{1160}\u{3164}\u{ffa0}\
                      \u{2800}\u{13441}\u{13442}\u{16fe4}\u{fffc}\u{1d159}";

/// Validates and normalises a name or label that a person has chosen.
pub(crate) fn chosen(name: &str) -> Result<String, Error> {
    visible(at_most(MAX_CHOSEN, name)?)
}

/// Refuses a name that is invisible, or contains one of the [`BLANKS`]. Only new names are checked,
/// so that stored names keep working.
pub(crate) fn visible(name: String) -> Result<String, Error> {
    if visual_key(&name).is_empty() {
        return Err(Reason::NameInvisible.into());
    }
    if let Some(blank) = name.chars().find(|character| BLANKS.contains(*character)).map(u32::from) {
        let description = format!("A name cannot hold the blank U+{blank:04X}. Use a plain space.");
        return Err(Error::detailed(Reason::NameHasBlank, description));
    }
    Ok(name)
}

/// Returns the name as it is stored and shown: trimmed, and in Unicode NFC.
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

/// Returns the case-folded key by which an account is looked up.
pub(crate) fn key(name: &str) -> String {
    // Case folding can undo NFC, so the folded text is normalised again.
    let nfc = |text: &str| ComposingNormalizer::new_nfc().normalize(text).into_owned();
    let name = nfc(name);
    let cases = CaseMapper::new();
    let full = nfc(&cases.fold_string(&name));
    let simple =
        name.chars().map(|letter| if letter == 'ς' { letter } else { cases.simple_fold(letter) });
    // Full case folding maps ß to ss and ς to σ, and so would merge email domains that have
    // different owners. The key of such an email address therefore includes the simple folding. It
    // includes the full folding too, so that names which an earlier release told apart stay apart.
    match name.contains('@').then(|| nfc(&simple.collect::<String>())) {
        Some(simple) if simple != full => format!("{full}\n{simple}"),
        _ => full,
    }
}

/// Returns the name without its invisible differences. Two names with the same result cannot both
/// be registered. A login never finds its account by this value.
pub(crate) fn visual_key(name: &str) -> String {
    let is_invisible = |character| {
        CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(character)
            || CodePointMapData::<GeneralCategory>::new().get(character) == GeneralCategory::Format
            || BLANKS.contains(character)
    };
    let visible_part = name.replace(is_invisible, "");
    let plain = ComposingNormalizer::new_nfkc().normalize(&visible_part);
    key(&plain.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// Returns the email address with its domain in ASCII (Punycode), which every mail server accepts
/// and some browsers send.
pub(crate) fn with_ascii_domain(address: &str) -> String {
    let international = address.rsplit_once('@').filter(|(_, domain)| !domain.is_ascii());
    match international.map(|(user, domain)| (user, Host::parse(domain))) {
        Some((user, Ok(Host::Domain(domain)))) => format!("{user}@{domain}"),
        _ => address.to_owned(),
    }
}

/// Returns the key by which an email address is looked up.
pub(crate) fn email_key(address: &str) -> String {
    with_ascii_domain(address).to_ascii_lowercase()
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
            assert!(key(one) != key(other) && visual_key(one) != visual_key(other), "{one}");
        }
    }

    #[test]
    fn a_name_that_could_disturb_a_screen_is_refused() {
        for name in ["", " ", "a\nb", "\u{1b}[2J", "a\u{202e}b", "a\0", &"x".repeat(65)] {
            assert!(chosen(name).is_err(), "{name:?}");
        }
    }
}
