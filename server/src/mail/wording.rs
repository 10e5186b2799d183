//! Putting what is stored in English into a mail's language.

use crate::text::catalogues::Language;

/// A service's own method has only its name.
pub(super) fn method(language: Language, name: &str) -> &str {
    language.words("mail.methods")[name].as_str().unwrap_or(name)
}

/// For what `Peer::device` calls a browser.
pub(super) fn browser(language: Language, description: &str) -> String {
    if let Some(product) = description.strip_prefix("An unknown program") {
        return language.say("mail.unknown_program", &[]) + product;
    }
    description.rsplit_once(" on ").map_or(description.into(), |(browser, system)| {
        language.say("mail.browser_on", &[("browser", browser), ("system", system)])
    })
}
