//! Reads a TOML file so that every error has its line and key.
//!
//! A message never quotes the line, because the line may hold a secret.

use std::{
    fmt::Display,
    fs::File,
    io::{self, Read},
    ops::Range,
    path::{Path, PathBuf},
};

use crosslogin_protocol::text::printable;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use crate::{error::Error, text::encoding};

const MOST_BYTES: u64 = 1024 * 1024;
const LONGEST_QUOTED_KEY: usize = 64;
/// Up to this Jaro-Winkler similarity, a word is too far from another to be a slip for it.
const LEAST_SIMILARITY: f64 = 0.7;

/// Other programs' words for this file's keys, which look nothing like those keys.
const SYNONYMS: [(&str, &str); 7] = [
    ("username", "name"),
    ("user_name", "name"),
    ("users", "people"),
    ("clients", "applications"),
    ("id", "client_id"),
    ("url", "origin"),
    ("host", "origin"),
];

pub(super) struct Document {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
}

/// Where something stands in the file, such as "crosslogin.toml, line 7, email".
#[derive(Clone)]
pub(super) struct Place(String);

/// A table whose keys are known to be right.
pub(super) struct Table<'a> {
    pub(super) place: Place,
    document: &'a Document,
    entries: &'a DeTable<'a>,
}

/// A key's value, or one item of a key's list.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) key: &'a str,
    document: &'a Document,
    value: &'a Spanned<DeValue<'a>>,
}

impl Document {
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let unreadable = |cause: &dyn Display| Place(path.display().to_string()).error(cause);
        let bytes = read_at_most(path, MOST_BYTES).map_err(|cause| unreadable(&cause))?;
        let bytes = bytes.ok_or_else(|| unreadable(&"A set-up file may have at most 1 MiB."))?;
        let breaks = bytes.iter().enumerate().filter(|(_, byte)| **byte == b'\n');
        let line_starts = [0].into_iter().chain(breaks.map(|(at, _)| at + 1)).collect();
        // UTF-16 without a byte-order mark is valid UTF-8, but has zero bytes.
        let wrong_at = str::from_utf8(&bytes)
            .map_or_else(|error| Some(error.valid_up_to()), |text| text.find('\0'));
        let text = String::from_utf8_lossy(&bytes).into_owned();
        let document = Self { path: path.into(), text, line_starts };
        match wrong_at {
            None => Ok(document),
            Some(at) => Err(document
                .place(at, "")
                .error("Save the file as UTF-8, or as UTF-16 with a byte-order mark.")),
        }
    }

    pub(super) fn parse(&self) -> Result<DeTable<'_>, Error> {
        DeTable::parse(&self.text).map(Spanned::into_inner).map_err(|error| {
            let at = error.span().map_or(0, |span| span.start);
            let line = self.text[self.line_starts[self.line_of(at) - 1]..]
                .lines()
                .next()
                .unwrap_or_default();
            let cause = match error.message() {
                _ if line.contains(['“', '”', '‘', '’']) => {
                    "write straight quotes, and not curly quotes"
                }
                message if message.contains("escape") => {
                    "write a path with backslashes in single quotes"
                }
                message => message,
            };
            self.place(at, key_on(line)).error(format!("This is not TOML: {cause}."))
        })
    }

    /// Resolves a path that the file gives, which may be relative to the file's own folder.
    pub(super) fn resolve(&self, path: &str) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(path)
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    fn place(&self, offset: usize, key: &str) -> Place {
        let line = format!("{}, line {}", self.path.display(), self.line_of(offset));
        let key = String::from_iter(key.chars().take(LONGEST_QUOTED_KEY));
        Place(if key.is_empty() { line } else { format!("{line}, {key}") })
    }

    fn table<'a>(
        &'a self,
        (span, name): (Range<usize>, &str),
        entries: &'a DeTable<'a>,
        known: &[&str],
    ) -> Result<Table<'a>, Error> {
        let unknown = entries.keys().filter(|key| !known.contains(&key.get_ref().as_ref()));
        match unknown.min_by_key(|key| key.span().start) {
            None => Ok(Table { place: self.place(span.start, name), document: self, entries }),
            Some(key) => {
                let advice = match key.get_ref().as_ref() {
                    "client_secret" | "secret" => "A secret does not belong in this file. Give \
                        client_secret_file or client_secret_env, in [[applications]]."
                        .to_owned(),
                    "open_paths" => "An open path belongs in the proxy's file.".to_owned(),
                    word => {
                        let synonym = SYNONYMS
                            .iter()
                            .find(|(wrong, right)| *wrong == word && known.contains(right));
                        let word = synonym.map_or(word, |(_, right)| right);
                        format!("There is no such key here. {}", suggestion(word, known))
                    }
                };
                Err(self.place(key.span().start, key.get_ref()).error(advice))
            }
        }
    }
}

impl Place {
    pub(super) fn error(&self, sentence: impl Display) -> Error {
        Error::invalid(printable(&format!("{}: {sentence}", self.0)))
    }

    /// Puts the place before a refusal's description. A failure of the database stays as it is.
    pub(super) fn locate(&self, error: Error) -> Error {
        if error.is_temporary() { error } else { self.error(error.description()) }
    }
}

impl<'a> Table<'a> {
    pub(super) fn root(
        document: &'a Document,
        entries: &'a DeTable<'a>,
        known: &[&str],
    ) -> Result<Self, Error> {
        // A failed download or template leaves such a file, and pruning would then remove everything.
        if entries.is_empty() {
            let sentence =
                "The file is empty. To list nothing on purpose, write applications = [].";
            return Err(document.place(0, "").error(sentence));
        }
        document.table((0..0, ""), entries, known)
    }

    pub(super) fn get(&self, key: &'a str) -> Option<Field<'a>> {
        self.entries.get(key).map(|value| Field { key, document: self.document, value })
    }

    pub(super) fn require(&self, key: &'a str) -> Result<Field<'a>, Error> {
        self.get(key).ok_or_else(|| self.place.error(format!("The key {key} is missing.")))
    }

    pub(super) fn flag(&self, key: &'a str) -> Result<Option<bool>, Error> {
        let flag = |field: Field<'_>| {
            field
                .value
                .get_ref()
                .as_bool()
                .ok_or_else(|| field.expected("true or false, without quotes"))
        };
        self.get(key).map(flag).transpose()
    }

    /// Reads the key's text, if the table has the key.
    pub(super) fn text<T>(
        &self,
        key: &'a str,
        check: impl FnOnce(&'a str) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.get(key).map(|field| field.text(check)).transpose()
    }

    /// Reads the key's list of texts, which is empty if the table lacks the key.
    pub(super) fn texts<T>(
        &self,
        key: &'a str,
        check: impl Fn(&'a str) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        self.get(key).map_or(Ok(Vec::new()), |field| field.texts(check))
    }

    /// Reads the tables that are written `[[key]]`, and checks that each has only `known` keys.
    pub(super) fn tables(&self, key: &'a str, known: &[&str]) -> Result<Vec<Self>, Error> {
        let Some(field) = self.get(key) else { return Ok(Vec::new()) };
        let expected = format!("entries that each start with [[{key}]], in double brackets");
        let table = |item: Field<'a>| {
            let entries =
                item.value.get_ref().as_table().ok_or_else(|| item.expected(&expected))?;
            self.document.table((item.value.span(), &format!("[[{key}]]")), entries, known)
        };
        field.items(&expected)?.into_iter().map(table).collect()
    }

    pub(super) fn document(&self) -> &'a Document {
        self.document
    }
}

impl<'a> Field<'a> {
    pub(super) fn place(&self) -> Place {
        self.document.place(self.value.span().start, self.key)
    }

    /// Reads a text, and gives an error of `check` this field's place.
    pub(super) fn text<T>(
        self,
        check: impl FnOnce(&'a str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let text =
            self.value.get_ref().as_str().ok_or_else(|| self.expected("a text in quotes"))?;
        check(text).map_err(|error| self.place().locate(error))
    }

    pub(super) fn texts<T>(
        self,
        check: impl Fn(&'a str) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let items = self.items(r#"a list in brackets, such as ["a", "b"]"#)?;
        items.into_iter().map(|item| item.text(&check)).collect()
    }

    /// Reads a table whose keys the operator chooses, in the order of the file.
    pub(super) fn entries(self, example: &str) -> Result<Vec<Self>, Error> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected(example))?;
        let mut entries = Vec::from_iter(table.iter().map(|(key, value)| Self {
            key: key.get_ref(),
            value,
            ..self
        }));
        entries.sort_by_key(|entry| entry.value.span().start);
        Ok(entries)
    }

    fn items(self, expected: &str) -> Result<Vec<Self>, Error> {
        let items = self.value.get_ref().as_array().ok_or_else(|| self.expected(expected))?;
        Ok(items.iter().map(|value| Self { value, ..self }).collect())
    }

    fn expected(&self, what: &str) -> Error {
        self.place().error(format!("Write {what}."))
    }
}

/// Returns the key of a line that cannot be parsed, if the line starts with a plain key.
fn key_on(line: &str) -> &str {
    let is_plain =
        |key: &&str| key.chars().all(|letter| letter.is_ascii_lowercase() || letter == '_');
    line.split_once(" =").map(|(key, _)| key.trim()).filter(is_plain).unwrap_or_default()
}

/// Names the right word that is nearest to `word`, or else lists the right words if they are few.
pub(super) fn suggestion(word: &str, right: &[impl AsRef<str>]) -> String {
    const MOST_LISTED: usize = 20;
    let word = String::from_iter(word.to_lowercase().chars().take(LONGEST_QUOTED_KEY));
    let right = Vec::from_iter(right.iter().map(AsRef::as_ref));
    let scored =
        right.iter().map(|other| (strsim::jaro_winkler(&word, &other.to_lowercase()), other));
    match scored.rev().max_by(|one, other| one.0.total_cmp(&other.0)) {
        Some((similarity, nearest)) if similarity > LEAST_SIMILARITY => {
            format!("Did you mean {nearest}?")
        }
        Some(_) if right.len() <= MOST_LISTED => format!("The choices are: {}.", right.join(", ")),
        _ => String::new(),
    }
}

/// Returns the file's content in UTF-8, or `None` if the file has more than `limit` bytes. No more
/// than that is read.
pub(super) fn read_at_most(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let mut raw = Vec::new();
    if File::open(path)?.take(limit + 1).read_to_end(&mut raw)? as u64 > limit {
        return Ok(None);
    }
    let mut decoded = Vec::new();
    encoding::decoded(raw.as_slice()).read_to_end(&mut decoded).map(|_| Some(decoded))
}
