//! A query or a form, read as RFC 6749 says.

use url::form_urlencoded;

use super::OAuthError;

pub(crate) struct Parameters(Vec<(String, String)>);

impl Parameters {
    /// One that is empty counts as absent.
    pub(crate) fn parse(encoded: &[u8]) -> Self {
        Self(form_urlencoded::parse(encoded).into_owned().filter(|it| !it.1.is_empty()).collect())
    }

    /// A repeat is refused only here, so that unknown parameters are ignored in any number.
    pub(crate) fn get(&self, name: &'static str) -> Result<Option<&str>, OAuthError> {
        let mut values = self.0.iter().filter(|it| it.0 == name).map(|it| it.1.as_str());
        match (values.next(), values.next()) {
            // It could not be given back as it came.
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

    /// For a value that is kept or carried along.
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
