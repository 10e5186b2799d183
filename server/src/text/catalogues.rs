//! The message catalogues in `server/words`, and the choice of a language for a request.

use std::sync::LazyLock;

use axum::http::{HeaderMap, header};
use serde_json::Value;

/// The first language is the default.
const FILES: [(&str, &str); 2] =
    [("en", include_str!("../../words/en.json")), ("nl", include_str!("../../words/nl.json"))];

static CATALOGUES: LazyLock<[Value; FILES.len()]> = LazyLock::new(|| {
    FILES.map(|(_, text)| serde_json::from_str(text).expect("a test has read each catalogue"))
});

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Language(usize);

impl Language {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..FILES.len()).map(Self)
    }

    /// Returns the language for a tag such as `nl-BE`, if there is a catalogue for it.
    pub(crate) fn tagged(tag: &str) -> Option<Self> {
        let primary = tag.trim().split('-').next()?;
        Self::all().find(|language| language.tag().eq_ignore_ascii_case(primary))
    }

    /// Returns the available language with the highest weight in `Accept-Language` (RFC 9110,
    /// section 12.5.4). Among equal weights, the first language wins.
    pub(crate) fn asked_for(headers: &HeaderMap) -> Self {
        let lines = headers.get_all(header::ACCEPT_LANGUAGE).iter();
        let ranges = lines.filter_map(|line| line.to_str().ok()).flat_map(|line| line.split(','));
        let weighed = ranges.filter_map(|range| {
            let (tag, weight) = range.split_once(';').unwrap_or((range, "q=1"));
            let weight: f32 =
                weight.trim().strip_prefix(['q', 'Q'])?.strip_prefix('=')?.parse().ok()?;
            Some((Self::tagged(tag)?, weight))
        });
        let none = (Self::default(), 0.0);
        weighed.fold(none, |best, next| if next.1 > best.1 { next } else { best }).0
    }

    pub(crate) fn tag(self) -> &'static str {
        FILES[self.0].0
    }

    /// Returns the catalogue's value at a key such as `mail.link`, or null if there is none.
    pub(crate) fn words(self, key: &str) -> &'static Value {
        key.split('.').fold(&CATALOGUES[self.0], |within, name| &within[name])
    }

    /// Returns the message at `key`, with each `{name}` replaced by its value. Placeholders within
    /// a value are not expanded.
    pub(crate) fn say(self, key: &str, values: &[(&str, &str)]) -> String {
        let sentence = self.words(key).as_str();
        debug_assert!(sentence.is_some(), "{key} is not in the catalogue");
        let mut pieces = sentence.unwrap_or(key).split('{');
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |said, piece| {
            let (name, rest) = piece.split_once('}').unwrap_or(("", piece));
            let value = values.iter().find(|entry| entry.0 == name);
            debug_assert!(value.is_some(), "{key} needs a value for {name}");
            said + value.map_or(name, |entry| entry.1) + rest
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_heaviest_language_that_is_here_wins() {
        for (header, tag) in [
            ("nl-BE,nl;q=0.9,en;q=0.8", "nl"),
            ("de, NL ; q=0.5, en;q=0.4", "nl"),
            ("en;q=0.3,nl;q=0.7", "nl"),
            ("en-GB,nl", "en"),
            ("nl;q=0", "en"),
            ("nl;q=NaN", "en"),
            ("fr,*", "en"),
            ("", "en"),
        ] {
            let headers =
                HeaderMap::from_iter([(header::ACCEPT_LANGUAGE, header.parse().unwrap())]);
            assert_eq!(Language::asked_for(&headers).tag(), tag, "{header}");
        }
    }

    /// Returns each message's key, with the names of its placeholders.
    fn outline(key: &str, words: &Value) -> BTreeSet<String> {
        match words {
            Value::Object(within) => within
                .iter()
                .flat_map(|(name, value)| outline(&format!("{key}.{name}"), value))
                .collect(),
            sentence => {
                let pieces = sentence.as_str().unwrap().split('{').skip(1);
                let names: BTreeSet<_> =
                    pieces.map(|piece| piece.split_once('}').unwrap().0).collect();
                BTreeSet::from([format!("{key} {names:?}")])
            }
        }
    }

    #[test]
    fn every_catalogue_has_the_same_sentences_with_the_same_blanks() {
        let english = outline("", &CATALOGUES[0]);
        for other in &CATALOGUES[1..] {
            let other = outline("", other);
            assert_eq!(Vec::from_iter(english.symmetric_difference(&other)), [""; 0]);
        }
    }
}
