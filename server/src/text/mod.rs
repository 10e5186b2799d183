//! Text for people, in their language, and text in the files that people save.

pub(crate) mod catalogues;
pub(crate) mod encoding;
