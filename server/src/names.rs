//! Account names, and when two are the same.

use crosslogin_protocol::text::is_disruptive;
use icu_casemap::CaseMapper;
use icu_normalizer::ComposingNormalizer;

use crate::error::Error;

const MAX_CHOSEN: usize = 64;
/// An address is a name too.
const MAX_LENGTH: usize = 254;

/// A name or label that a person makes up.
pub(crate) fn chosen(name: &str) -> Result<String, Error> {
    at_most(MAX_CHOSEN, name)
}

/// The name as it is kept and shown: trimmed, and in NFC.
pub(crate) fn normal(name: &str) -> Result<String, Error> {
    at_most(MAX_LENGTH, name)
}

fn at_most(limit: usize, name: &str) -> Result<String, Error> {
    let name = ComposingNormalizer::new_nfc().normalize(name.trim());
    if name.is_empty() || name.chars().count() > limit {
        return Err(Error::invalid(format!("A name has 1 to {limit} characters.")));
    }
    if name.contains(is_disruptive) {
        let description = "A name cannot hold control characters or marks that change direction.";
        return Err(Error::invalid(description));
    }
    Ok(name.into_owned())
}

/// What names are compared by. Folding can undo NFC, so that is applied again.
pub(crate) fn key(name: &str) -> String {
    let name = ComposingNormalizer::new_nfc().normalize(name);
    let folded = CaseMapper::new().fold_string(&name);
    ComposingNormalizer::new_nfc().normalize(&folded).into()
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
    fn a_name_that_could_disturb_a_screen_is_refused() {
        for name in ["", " ", "a\nb", "\u{1b}[2J", "a\u{202e}b", "a\0", &"x".repeat(65)] {
            assert!(chosen(name).is_err(), "{name:?}");
        }
    }
}
