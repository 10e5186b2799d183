//! WebIdentity's two headers. Each has `Identity v1`, then an action, then `name="value"` pairs
//! separated by spaces.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::Node;

/// The `Authorization` header. The request's `Date` goes with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are the scheme's parameters")]
pub enum Authorization {
    /// A first log-in. `Date` is its LID.
    SignUp { auid: Node, liv: Node },
    /// A request by someone who is logged in.
    Auth { kid: u32, auid: Node, lid: String, totp: Node },
    /// A later log-in, which reveals the proof of the one before. `Date` is its LID.
    LogIn { auid: Node, olip: Node, liv: Node },
    /// A log-in that moves to a new browser key.
    ReSignUp { oauid: Node, olip: Node, auid: Node, liv: Node },
}

/// The `WWW-Authenticate` header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Challenge {
    /// The site supports WebIdentity.
    Advertisement,
    /// The browser must use this key from now on.
    Key(SharedKey),
    /// The user exists, and last logged in at this LID.
    LogIn(String),
}

/// What a log-in gives the browser.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SharedKey {
    /// The id of the website key from which this key is derived.
    pub kid: u32,
    /// The user's AUID.
    pub auid: Node,
    /// The key for TOTPs.
    pub lisk: Node,
}

/// Why a header cannot be parsed. The message never repeats a value, since the values are secrets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HeaderError {
    /// The header has another scheme or version.
    #[error("it does not start with `Identity v1`")]
    Scheme,
    /// The action is not one of this header's.
    #[error("its action is unknown")]
    Action,
    /// The list of parameters is malformed.
    #[error("its parameters must be name=\"value\", each once, with spaces between")]
    Syntax,
    /// One parameter is absent or malformed.
    #[error("its `{0}` is missing or malformed")]
    Parameter(&'static str),
}

impl FromStr for Authorization {
    type Err = HeaderError;

    fn from_str(text: &str) -> Result<Self, HeaderError> {
        let parts = Parts::read(text)?;
        Ok(match parts.action[..] {
            ["SignUp"] => Self::SignUp { auid: parts.get("auid")?, liv: parts.get("liv")? },
            ["Auth"] => Self::Auth {
                kid: parts.get("kid")?,
                auid: parts.get("auid")?,
                lid: parts.get("lid")?,
                totp: parts.get("totp")?,
            },
            ["LogIn"] => Self::LogIn {
                auid: parts.get("auid")?,
                olip: parts.get("olip")?,
                liv: parts.get("liv")?,
            },
            ["ReSignUp", "v1"] => Self::ReSignUp {
                oauid: parts.get("oauid")?,
                olip: parts.get("olip")?,
                auid: parts.get("auid")?,
                liv: parts.get("liv")?,
            },
            _ => return Err(HeaderError::Action),
        })
    }
}

impl FromStr for Challenge {
    type Err = HeaderError;

    fn from_str(text: &str) -> Result<Self, HeaderError> {
        let parts = Parts::read(text)?;
        Ok(match parts.action[..] {
            [] => Self::Advertisement,
            ["Key"] => Self::Key(SharedKey {
                kid: parts.get("kid")?,
                auid: parts.get("auid")?,
                lisk: parts.get("lisk")?,
            }),
            ["LogIn"] => Self::LogIn(parts.get("lid")?),
            _ => return Err(HeaderError::Action),
        })
    }
}

impl fmt::Display for Authorization {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Identity v1 ")?;
        match self {
            Self::SignUp { auid, liv } => write!(out, r#"SignUp auid="{auid}" liv="{liv}""#),
            Self::Auth { kid, auid, lid, totp } => {
                write!(out, r#"Auth kid="{kid}" auid="{auid}" lid="{lid}" totp="{totp}""#)
            }
            Self::LogIn { auid, olip, liv } => {
                write!(out, r#"LogIn auid="{auid}" olip="{olip}" liv="{liv}""#)
            }
            Self::ReSignUp { oauid, olip, auid, liv } => write!(
                out,
                r#"ReSignUp v1 oauid="{oauid}" olip="{olip}" auid="{auid}" liv="{liv}""#
            ),
        }
    }
}

impl fmt::Display for Challenge {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Identity v1")?;
        match self {
            Self::Advertisement => Ok(()),
            Self::Key(SharedKey { kid, auid, lisk }) => {
                write!(out, r#" Key kid="{kid}" auid="{auid}" lisk="{lisk}""#)
            }
            Self::LogIn(lid) => write!(out, r#" LogIn lid="{lid}""#),
        }
    }
}

struct Parts<'a> {
    action: Vec<&'a str>,
    parameters: Vec<(&'a str, &'a str)>,
}

impl<'a> Parts<'a> {
    fn read(text: &'a str) -> Result<Self, HeaderError> {
        let head_end = text.find('=').map_or(text.len(), |at| text[..at].rfind(' ').unwrap_or(0));
        let (head, mut rest) = text.split_at(head_end);
        let words: Vec<&str> = head.split(' ').filter(|word| !word.is_empty()).collect();
        let action = match words[..] {
            [scheme, "v1", ref action @ ..] if scheme.eq_ignore_ascii_case("identity") => {
                action.to_vec()
            }
            _ => return Err(HeaderError::Scheme),
        };
        let mut parameters: Vec<(&str, &str)> = Vec::new();
        while !rest.trim_start_matches(' ').is_empty() {
            let pair = rest
                .strip_prefix(' ')
                .and_then(|rest| rest.trim_start_matches(' ').split_once("=\""));
            let (name, tail) = pair.ok_or(HeaderError::Syntax)?;
            let (value, tail) = tail.split_once('"').ok_or(HeaderError::Syntax)?;
            let is_well_formed = !name.is_empty()
                && name.bytes().all(|byte| byte.is_ascii_lowercase())
                && value.bytes().all(|byte| (b' '..=b'~').contains(&byte) && byte != b'\\');
            if !is_well_formed || parameters.iter().any(|(earlier, _)| *earlier == name) {
                return Err(HeaderError::Syntax);
            }
            parameters.push((name, value));
            rest = tail;
        }
        Ok(Self { action, parameters })
    }

    fn get<T: FromStr>(&self, name: &'static str) -> Result<T, HeaderError> {
        let found = self.parameters.iter().find(|(given, _)| *given == name);
        found.and_then(|(_, value)| value.parse().ok()).ok_or(HeaderError::Parameter(name))
    }
}
