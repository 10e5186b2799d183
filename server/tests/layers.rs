//! The server's modules import one way.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

use std::{fs, path::Path};

/// A module may use those in earlier rows.
const LAYERS: &[&str] = &[
    "text",
    "error",
    "authority system values",
    "events settings",
    "crypto db http live",
    "store",
    "mail pages sessions",
    "accounts flow hosts oidc",
    "methods sidecar",
    "admin doctor",
    "routes",
    "service",
    "builder extractors",
    "fuzzing",
];

fn code(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// The first name of each path that starts at `crate::`.
fn imports(code: &str) -> Vec<String> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let (mut depth, mut name) = (0, Some(String::new()));
        for character in rest.chars().filter(|it| *it != ' ') {
            if character.is_alphanumeric() || character == '_' {
                name.iter_mut().for_each(|it| it.push(character));
                continue;
            }
            names.extend(name.take().filter(|it| !it.is_empty()));
            depth += i32::from(character == '{') - i32::from(character == '}');
            name = (depth == 1 && "{,".contains(character)).then(String::new);
            if depth == 0 {
                break;
            }
        }
    }
    names
}

#[test]
fn no_module_uses_a_later_one_or_goes_through_the_crates_root() {
    let layer = |name: &str| LAYERS.iter().position(|row| row.split(' ').any(|it| it == name));
    let mut checked = 0;
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["bin", "lib"].contains(&module) {
            continue;
        }
        let own = layer(module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for used in imports(&code(&path)).into_iter().filter(|it| it != module) {
            assert!(layer(&used).is_some_and(|it| it < own), "{module} uses {used}");
            checked += 1;
        }
    }
    assert!(checked > 100);
}
