//! The verification code: the last segment of the verification URL, which the person types to show
//! which browser is in front of them (`docs/protocol.md`, "The verification URL", G4).

use std::fmt;

use rand_core::CryptoRng;

use crate::{TokenHash, token::Bytes32};

/// Crockford's base 32, in which no two characters look alike.
const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const LENGTH: usize = 8;

/// A verification code. It has eight characters, and so 40 bits, and is shown with a dash in the
/// middle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AddressCode([u8; LENGTH]);

impl AddressCode {
    /// Draws a random code, for other codes that a person copies between screens, such as the user
    /// code of the OAuth device flow. A login derives its verification code from the approve token.
    pub fn random(rng: &mut impl CryptoRng) -> Self {
        Self::from_random(&Bytes32::random(rng))
    }

    /// Parses a code as a person typed it. Case, spaces, underscores and dashes are ignored. `O` is
    /// read as zero, `I` and `L` as one, and `U` as `V`.
    pub fn typed(text: &str) -> Option<Self> {
        let is_gap = |character: char| {
            character.is_whitespace()
                || matches!(character, '-' | '_' | '\u{2010}'..='\u{2015}' | '\u{2212}')
        };
        let characters =
            text.chars().filter(|character| !is_gap(*character)).map(
                |character| match u8::try_from(character).ok()?.to_ascii_uppercase() {
                    b'O' => Some(b'0'),
                    b'I' | b'L' => Some(b'1'),
                    b'U' => Some(b'V'),
                    byte => ALPHABET.contains(&byte).then_some(byte),
                },
            );
        characters.collect::<Option<Vec<u8>>>()?.try_into().ok().map(Self)
    }

    /// The hash by which a server looks up the login.
    pub fn hash(&self) -> TokenHash {
        TokenHash::of(&format!("address {self}"))
    }

    pub(crate) fn from_random(bytes: &Bytes32) -> Self {
        Self(std::array::from_fn(|at| ALPHABET[usize::from(bytes.as_bytes()[at] % 32)]))
    }
}

impl fmt::Display for AddressCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (head, tail) = self.0.split_at(LENGTH / 2);
        write!(formatter, "{}-{}", head.escape_ascii(), tail.escape_ascii())
    }
}

impl fmt::Debug for AddressCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("AddressCode([REDACTED])")
    }
}
