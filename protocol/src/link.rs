//! The login link, which passes from the browser to the app as a QR code or as text
//! (`docs/protocol.md`, "The login link").

use std::{fmt, str::FromStr};

use url::{Position, Url, form_urlencoded};

use crate::{
    EncodingError, Origin, OriginError, PathError, SameOriginPath, SessionId, VERSION,
    pairing::Proof,
};

/// A login link: the URL of the login path, with the other fields in its fragment. It holds no
/// secret.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Link {
    /// The service, and the only origin that the app talks to.
    pub origin: Origin,
    /// Where the app authenticates.
    pub login: SameOriginPath,
    /// Where the app approves.
    pub approve: SameOriginPath,
    /// The login that this link belongs to.
    pub session_id: SessionId,
    /// The service's name. It is unverified.
    pub name: Option<DisplayName>,
    /// A pairing proof from each of the browser's pairings that covers this origin.
    pub proofs: Vec<Proof>,
}

/// Why a text is not a usable login link.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    /// The text is not a URL, or its fragment has no version.
    #[error("this is not a login code")]
    NotALoginCode,
    /// The link is for another version of the protocol.
    #[error("this login code is not for version {VERSION} of the protocol")]
    Version,
    /// A key of the fragment is absent.
    #[error("this login code is incomplete: it has no `{0}`")]
    Missing(&'static str),
    /// A key of the fragment is there twice, so two readers could disagree about it.
    #[error("this login code has `{0}` more than once")]
    Repeated(&'static str),
    /// The origin is not one on which logins run.
    #[error("this login code's address is refused: {0}")]
    Origin(OriginError),
    /// The login or approve path could leave the origin.
    #[error("this login code's {0} path is refused: {1}")]
    Path(&'static str, PathError),
    /// The session id is malformed.
    #[error("this login code's session id is damaged: {0}")]
    SessionId(EncodingError),
    /// The name is too long.
    #[error("a service's name has at most {} characters", DisplayName::MAX_LENGTH)]
    LongName,
}

/// Ignores the spaces, line ends, quotes and angle brackets that pasting leaves around a link.
impl FromStr for Link {
    type Err = LinkError;

    fn from_str(text: &str) -> Result<Self, LinkError> {
        let url = Url::parse(trim_pasted(text)).map_err(|_| LinkError::NotALoginCode)?;
        let fragment = url.fragment().unwrap_or_default();
        let required = |key| value_of(fragment, key)?.ok_or(LinkError::Missing(key));

        match value_of(fragment, "v")? {
            None => return Err(LinkError::NotALoginCode),
            Some(version) if version != VERSION.to_string() => return Err(LinkError::Version),
            Some(_) => {}
        }
        let path = |role, text: &str| text.parse().map_err(|error| LinkError::Path(role, error));
        let name = value_of(fragment, "n")?.filter(|name| !name.is_empty());
        let proofs = value_of(fragment, "p")?.unwrap_or_default();
        Ok(Self {
            // A malformed pairing proof is skipped: it proves nothing, and an unpaired app has no
            // reason to refuse the link for it.
            proofs: proofs.split('.').filter_map(|proof| proof.parse().ok().map(Proof)).collect(),
            origin: Origin::of(&url).map_err(LinkError::Origin)?,
            login: path("login", &url[Position::BeforePath..Position::AfterQuery])?,
            session_id: required("s")?.parse().map_err(LinkError::SessionId)?,
            approve: path("approve", &required("a")?)?,
            name: name.map(|name| name.parse()).transpose()?,
        })
    }
}

pub(crate) fn trim_pasted(text: &str) -> &str {
    text.trim_matches(|edge: char| edge.is_whitespace() || "<>\"\u{200b}\u{feff}".contains(edge))
}

pub(crate) fn value_of(fragment: &str, key: &'static str) -> Result<Option<String>, LinkError> {
    let mut values = form_urlencoded::parse(fragment.as_bytes()).filter(|pair| pair.0 == key);
    match (values.next(), values.next()) {
        (_, Some(_)) => Err(LinkError::Repeated(key)),
        (first, None) => Ok(first.map(|(_, value)| value.into_owned())),
    }
}

impl fmt::Display for Link {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fragment = form_urlencoded::Serializer::new(String::new());
        fragment
            .append_pair("v", &VERSION.to_string())
            .append_pair("s", &self.session_id.to_string())
            .append_pair("a", self.approve.as_str())
            .extend_pairs(self.name.iter().map(|name| ("n", name.as_str())));
        if !self.proofs.is_empty() {
            let proofs: Vec<String> = self.proofs.iter().map(|proof| proof.0.to_string()).collect();
            fragment.append_pair("p", &proofs.join("."));
        }
        let url = self.origin.url(&self.login);
        write!(formatter, "{url}#{}", fragment.finish())
    }
}

/// A service's own name for itself, of at most 64 characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DisplayName(String);

impl DisplayName {
    const MAX_LENGTH: usize = 64;

    /// The name as given. Pass it through [`printable`](crate::text::printable) to show it.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for DisplayName {
    type Err = LinkError;

    fn from_str(text: &str) -> Result<Self, LinkError> {
        if text.chars().count() > Self::MAX_LENGTH {
            return Err(LinkError::LongName);
        }
        Ok(Self(text.to_owned()))
    }
}
