//! The end of the address that a person types to show which browser is in front of them.

use std::fmt;

use rand_core::CryptoRng;

use crate::{TokenHash, token::Bytes32};

/// Crockford's base 32, in which no two characters look alike.
const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const LENGTH: usize = 8;

/// Eight characters, and so 40 bits. It is shown with a dash in the middle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AddressCode([u8; LENGTH]);

impl AddressCode {
    /// For another code that a person must copy from one screen to another.
    pub fn random(rng: &mut impl CryptoRng) -> Self {
        Self::from_random(&Bytes32::random(rng))
    }

    /// Forgives case, spaces, dashes of any length, `O` for zero, `I` or `L` for one, and `U` for `V`.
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

    /// What a server finds the login by.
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
