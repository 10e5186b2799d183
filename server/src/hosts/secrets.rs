//! The secrets of one hand-over, and its rules. No I/O.

use crosslogin_protocol::TokenHash;
use rand::CryptoRng;
use serde::{Deserialize, Serialize};

use crate::values::grant_token::{Token, secret};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Pass {
    /// For the browser that has this ticket.
    Offered {
        code: TokenHash,
        ticket: TokenHash,
    },
    Held {
        cookie: TokenHash,
    },
}

pub(super) enum Redemption {
    /// The pass as it is from now on, and the host's cookie.
    Held(Pass, Token),
    /// The code has come without its ticket. It must end, or whoever has that ticket could bring it.
    Strayed,
    /// It is not this pass's code, or has been used.
    Void,
}

impl Pass {
    pub(super) fn redeem(
        &self,
        presented: &Token,
        tickets: &[TokenHash],
        rng: &mut impl CryptoRng,
    ) -> Redemption {
        match self {
            Self::Offered { code, ticket } if *code == presented.hash() => {
                if !tickets.contains(ticket) {
                    return Redemption::Strayed;
                }
                let cookie = presented.sibling(secret(rng));
                Redemption::Held(Self::Held { cookie: cookie.hash() }, cookie)
            }
            _ => Redemption::Void,
        }
    }

    pub(super) fn is_held_by(&self, presented: &Token) -> bool {
        matches!(self, Self::Held { cookie } if *cookie == presented.hash())
    }
}
