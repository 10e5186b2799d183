//! The client ids and client secrets that an operator may choose.

use crate::error::Error;

const LONGEST: usize = 255;
/// Only a fast hash of a client secret is stored, so a short secret could be guessed from a backup.
const SHORTEST_SECRET: usize = 16;

/// A percent sign is left out, because only some clients encode an id in a Basic header.
pub(crate) fn check_id(id: &str) -> Result<(), Error> {
    match is_plain(id, 1) && !id.contains('%') {
        true => Ok(()),
        false => Err(Error::invalid(format!(
            "A client id has 1 to {LONGEST} characters of ASCII, without spaces or percent signs."
        ))),
    }
}

/// The error never quotes the secret.
pub(crate) fn check_secret(secret: &str) -> Result<(), Error> {
    match is_plain(secret, SHORTEST_SECRET) {
        true => Ok(()),
        false => Err(Error::invalid(format!(
            "A client secret has {SHORTEST_SECRET} to {LONGEST} characters of ASCII, without spaces. \
             `openssl rand -hex 32` makes a good secret."
        ))),
    }
}

fn is_plain(text: &str, shortest: usize) -> bool {
    (shortest..=LONGEST).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_graphic())
}
