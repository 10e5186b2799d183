//! Renders a page: puts its markup in the layout, and replaces each `{{key}}` with a catalogue's
//! message.

use crosslogin_protocol::text::printable;

use super::files::LAYOUT;
use crate::{settings::Settings, text::catalogues::Language};

/// The `alt` text is empty, because the service's name is beside the logo.
const LOGO: &str = r#"<img class="logo" src="{{base}}/logo" alt="" />"#;

pub(super) fn page(markup: &str, language: Language, settings: &Settings) -> String {
    page_with(markup, language, settings, &[])
}

/// Like [`page`], with further values that take precedence over the catalogue. They are
/// HTML-escaped.
pub(super) fn page_with(
    markup: &str,
    language: Language,
    settings: &Settings,
    texts: &[(&str, &str)],
) -> String {
    let logo = if settings.brand.logo.is_some() { LOGO } else { "" };
    let whole = LAYOUT.1.replace("{{page}}", markup).replace("{{logo}}", logo);
    let mut pieces = whole.split("{{");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |page, piece| {
        let (key, rest) = piece.split_once("}}").unwrap_or((piece, ""));
        let filling = match key.trim() {
            "language" => language.tag().to_owned(),
            "base" => settings.url.base().to_owned(),
            key if let Some((_, text)) = texts.iter().find(|entry| entry.0 == key) => escaped(text),
            key => escaped(&language.say(key, &[])),
        };
        page + &filling + rest
    })
}

/// Returns a message with untrusted names filled in, for a value of [`page_with`].
pub(super) fn say(language: Language, key: &str, names: &[(&str, &str)]) -> String {
    printable(&language.say(key, names))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}
