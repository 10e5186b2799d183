//! A differential test. The Rust role runs a login against generated answers, and the JavaScript
//! role gets the same answers. Both must make the same calls at the same times, show the same
//! events, and reach the same outcome.

mod answers;
mod app;
mod browser;
mod choices;
mod stage;

use choices::Choices;

const ORIGIN: &str = "https://shop.example";

pub(crate) fn check(input: &[u8]) {
    let mut choices = Choices::new(input);
    if choices.flag() { app::check(&mut choices) } else { browser::check(&mut choices) }
}
