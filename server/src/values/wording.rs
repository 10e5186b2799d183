//! The text of a confirmation. It is stored as keys and values, so that the phone reads it in the
//! phone's own language, and the browser that asks cannot choose another.

use crosslogin_protocol::{confirmation::Confirmation, text::printable};
use serde::{Deserialize, Serialize};

use crate::text::catalogues::Language;

/// In characters of the values. More would let one line hide among the others on a phone.
const LONGEST: usize = 1000;
const QUOTATION_MARKS: [char; 7] = ['"', '“', '”', '„', '‟', '‘', '’'];

#[derive(Serialize, Deserialize)]
pub(crate) struct Wording {
    /// Each line is a key under `actions` in the catalogues, and the values of its placeholders.
    lines: Vec<(String, Vec<(String, String)>)>,
    /// The name of the application that wrote the text, unless the server did.
    application: Option<String>,
}

impl Wording {
    pub(crate) fn new(key: &str, values: &[(&str, &str)]) -> Self {
        Self { lines: Vec::new(), application: None }.and(key, values)
    }

    pub(crate) fn by_application(name: &str, text: &str) -> Self {
        Self { application: Some(name.into()), ..Self::new("by_application", &[("text", text)]) }
    }

    /// Adds a line. The values may be untrusted input.
    pub(crate) fn and(mut self, key: &str, values: &[(&str, &str)]) -> Self {
        // A value could otherwise close the quotation marks around it, and pass for the server's words.
        let quoted = |value| printable(value).replace(QUOTATION_MARKS, "′");
        let values = values.iter().map(|&(name, value)| (name.to_string(), quoted(value)));
        self.lines.push((key.into(), values.collect()));
        self
    }

    pub(crate) fn is_too_long(&self) -> bool {
        let values = self.lines.iter().flat_map(|(_, values)| values);
        values.map(|(_, value)| value.chars().count()).sum::<usize>() > LONGEST
    }

    /// Returns the confirmation with this id as an app is told of it.
    pub(crate) fn in_language(&self, id: &str, language: Language) -> Confirmation {
        let say = |(key, values): &(String, Vec<(String, String)>)| {
            let values = Vec::from_iter(values.iter().map(|(name, value)| (&**name, &**value)));
            language.say(&format!("actions.{key}"), &values)
        };
        let mut confirmation = Confirmation::new(id.into(), self.lines.iter().map(say).collect());
        confirmation.application.clone_from(&self.application);
        confirmation
    }
}
