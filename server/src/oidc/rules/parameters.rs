//! The parameters of a query or form, read by the rules of RFC 6749, section 3.1.

use url::form_urlencoded;

use super::OAuthError;

pub(crate) struct Parameters(Vec<(String, String)>);

impl Parameters {
    /// Parses URL-encoded parameters. A parameter with an empty value counts as absent.
    pub(crate) fn parse(encoded: &[u8]) -> Self {
        Self(
            form_urlencoded::parse(encoded)
                .into_owned()
                .filter(|(_, value)| !value.is_empty())
                .collect(),
        )
    }

    /// Returns a parameter's value, and refuses a repeated parameter. The check is here and not in
    /// `parse`, so that unknown parameters are ignored even if they repeat.
    pub(crate) fn get(&self, name: &'static str) -> Result<Option<&str>, OAuthError> {
        let mut values =
            self.0.iter().filter(|(key, _)| key == name).map(|(_, value)| value.as_str());
        match (values.next(), values.next()) {
            // Decoding has replaced invalid UTF-8, so the value could not be returned to the client
            // unchanged.
            (Some(value), None) if value.contains(char::REPLACEMENT_CHARACTER) => {
                Err(OAuthError::invalid_request(format!("{name} is not UTF-8.")))
            }
            (value, None) => Ok(value),
            _ => Err(OAuthError::invalid_request(format!("{name} is given more than once."))),
        }
    }

    pub(crate) fn require(&self, name: &'static str) -> Result<&str, OAuthError> {
        self.get(name)?.ok_or_else(|| OAuthError::invalid_request(format!("{name} is missing.")))
    }

    /// Returns a value that will be stored or put in a URL, and so must be short and free of
    /// control characters.
    pub(crate) fn at_most(
        &self,
        bytes: usize,
        name: &'static str,
    ) -> Result<Option<&str>, OAuthError> {
        match self.get(name)? {
            Some(value) if value.len() > bytes => {
                Err(OAuthError::invalid_request(format!("{name} is longer than {bytes} bytes.")))
            }
            Some(value) if value.contains(char::is_control) => {
                Err(OAuthError::invalid_request(format!("{name} has a control character.")))
            }
            value => Ok(value),
        }
    }
}
