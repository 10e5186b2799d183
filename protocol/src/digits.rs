//! The two digits that the person copies from the browser to the app (`docs/protocol.md`,
//! "Values").

use std::{fmt, str::FromStr};

use icu_properties::{
    CodePointMapData, CodePointSetData,
    props::{DefaultIgnorableCodePoint, GeneralCategory},
};
use rand_core::CryptoRng;

/// Two digits, `00` to `99`. `FromStr` accepts only the wire form, while [`Digits::typed`] accepts
/// what people type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Digits(u8);

/// A text is not two digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected exactly two digits, such as 07")]
pub struct DigitsError;

impl Digits {
    /// Reads two digits of any script, ignoring spaces and the invisible marks that keyboards add.
    pub fn typed(text: &str) -> Result<Self, DigitsError> {
        let invisible = CodePointSetData::new::<DefaultIgnorableCodePoint>();
        let ascii: Option<String> = text
            .chars()
            .filter(|&character| !character.is_whitespace() && !invisible.contains(character))
            .map(ascii_digit)
            .collect();
        ascii.ok_or(DigitsError)?.parse()
    }

    pub(crate) fn random(rng: &mut impl CryptoRng) -> Self {
        Self(random_below(100, rng))
    }

    /// Draws uniformly from the 99 other values.
    pub(crate) fn other(self, rng: &mut impl CryptoRng) -> Self {
        Self((self.0 + 1 + random_below(99, rng)) % 100)
    }
}

/// Draws a uniform value below `bound` by rejection sampling (`docs/protocol.md`, S30).
fn random_below(bound: u8, rng: &mut impl CryptoRng) -> u8 {
    let bound = u32::from(bound);
    loop {
        let draw = rng.next_u32();
        // Draws past the last whole multiple would favour the low values.
        if draw < u32::MAX - u32::MAX % bound {
            return (draw % bound) as u8;
        }
    }
}

/// Converts a decimal digit of any script to ASCII. Unicode keeps each script's digits in one run
/// from zero to nine.
fn ascii_digit(character: char) -> Option<char> {
    let categories = CodePointMapData::<GeneralCategory>::new();
    let is_digit = |code: &u32| categories.get32(*code) == GeneralCategory::DecimalNumber;
    let code = u32::from(character);
    let start = (0..=code).rev().take_while(is_digit).last()?;
    char::from_digit((code - start) % 10, 10)
}

impl FromStr for Digits {
    type Err = DigitsError;

    fn from_str(text: &str) -> Result<Self, DigitsError> {
        match *text.as_bytes() {
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => Ok(Self((tens - b'0') * 10 + ones - b'0')),
            _ => Err(DigitsError),
        }
    }
}

impl fmt::Display for Digits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:02}", self.0)
    }
}

impl fmt::Debug for Digits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Digits([REDACTED])")
    }
}

crate::serde_as_text!(Digits, "digits");
