//! Runs every fuzz target on its corpus, and on seeded mutations of the corpus.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod findings;
#[path = "../../src/seeded.rs"]
mod seeded;

macro_rules! targets {
    ($($name:ident: $count:literal),*) => {$(
        #[test]
        fn $name() {
            seeded::run(stringify!($name), $count, fuzz::target(stringify!($name)).unwrap());
        }
    )*};
}

// The server's own tests run `forwarded`.
targets! {
    export: 500, links: 3000, oidc: 500, pairing: 3000, paths: 3000, roles: 1000, typed: 3000,
    webidentity: 5000
}
