//! Translates stored English values, such as a browser's description, into an email's language.

use crate::text::catalogues::Language;

/// Returns a method's translated name. A method that the service has added keeps its own name.
pub(super) fn method(language: Language, name: &str) -> &str {
    language.words("mail.methods")[name].as_str().unwrap_or(name)
}

/// Translates a description that `Peer::device` made.
pub(super) fn browser(language: Language, description: &str) -> String {
    if let Some(product) = description.strip_prefix("An unknown program") {
        return language.say("mail.unknown_program", &[]) + product;
    }
    description.rsplit_once(" on ").map_or(description.into(), |(browser, system)| {
        language.say("mail.browser_on", &[("browser", browser), ("system", system)])
    })
}
