//! The set-up file, which lists applications, hosts, groups and people (`docs/apply.md`).
//!
//! The file is read and checked without the database. A plan then compares it with what is stored,
//! and one transaction carries the plan out.

mod applications;
mod apply;
mod document;
mod people;
mod plan;

use std::path::Path;

pub use self::apply::{Applied, ApplyOptions};
use self::{
    applications::Application,
    document::{Document, Table},
    people::{Groups, Person},
};
use crate::error::Error;

/// A set-up file that has been read and checked, for [`Admin::apply`](crate::Admin::apply).
pub struct Setup {
    applications: Vec<Application>,
    people: Vec<Person>,
}

impl Setup {
    /// Reads a TOML file of at most 1 MiB, and the files and variables from which it takes client
    /// secrets. An error names the line and the key.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let document = Document::read(path.as_ref())?;
        let parsed = document.parse()?;
        let root = Table::root(&document, &parsed, &["applications", "hosts", "groups", "people"])?;
        let groups = Groups::read(&root)?;
        Ok(Self {
            applications: applications::read(&root, &groups)?,
            people: people::read(&root, &groups)?,
        })
    }
}
