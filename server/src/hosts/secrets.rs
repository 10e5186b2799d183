//! The secrets of one cross-domain sign-on, and the rules for exchanging them. They do no I/O.

use crosslogin_protocol::TokenHash;
use rand::CryptoRng;
use serde::{Deserialize, Serialize};

use crate::values::grant_token::{Token, secret};

/// The stored hashes of a host's grant, before and after the sign-on code is exchanged.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum HostSecrets {
    /// A sign-on code has been issued to the browser that has this state cookie.
    Offered {
        code: TokenHash,
        #[serde(rename = "ticket")]
        state: TokenHash,
    },
    /// The sign-on code has been exchanged for this host session cookie.
    Held { cookie: TokenHash },
}

/// The result of presenting a sign-on code.
pub(super) enum Redemption {
    /// The sign-on code came with the state cookie that has the hash `state`.
    Accepted { state: TokenHash, to_store: HostSecrets, cookie: Token },
    /// The sign-on code came without its state cookie. The grant must end, because an attacker who
    /// holds the state cookie could otherwise use the code later.
    WrongBrowser,
    /// The sign-on code is wrong, or has been used.
    Invalid,
}

impl HostSecrets {
    /// Checks a sign-on code against the hashes of the browser's state cookies.
    pub(super) fn redeem(
        &self,
        presented: &Token,
        states: &[TokenHash],
        rng: &mut impl CryptoRng,
    ) -> Redemption {
        match self {
            Self::Offered { code, state } if *code == presented.hash() => {
                if !states.contains(state) {
                    return Redemption::WrongBrowser;
                }
                let cookie = presented.sibling(secret(rng));
                Redemption::Accepted {
                    state: *state,
                    to_store: Self::Held { cookie: cookie.hash() },
                    cookie,
                }
            }
            _ => Redemption::Invalid,
        }
    }

    /// Returns whether `presented` is this host session's cookie.
    pub(super) fn is_held_by(&self, presented: &Token) -> bool {
        matches!(self, Self::Held { cookie } if *cookie == presented.hash())
    }
}
