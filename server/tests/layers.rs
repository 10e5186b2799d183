//! The server's modules are layered, and docs/architecture.md lists the same layers.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

use std::{fs, path::Path};

/// A module may use only the modules in earlier rows.
const LAYERS: &[&str] = &[
    "text",
    "error",
    "authority system values",
    "events settings",
    "crypto db http live",
    "store",
    "mail pages",
    "sessions",
    "accounts flow hosts oidc",
    "methods sidecar",
    "adapter upstream",
    "admin doctor",
    "routes",
    "service",
    "builder extractors",
    "fuzzing",
];

/// Returns the source of a file or a folder, without its comment lines.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// Returns the first segment of each path that starts with `crate::`.
fn imports(code: &str) -> Vec<String> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let mut depth = 0;
        let mut name = Some(String::new());
        for character in rest.chars().filter(|character| *character != ' ') {
            if character.is_alphanumeric() || character == '_' {
                name.iter_mut().for_each(|name| name.push(character));
                continue;
            }
            names.extend(name.take().filter(|name| !name.is_empty()));
            depth += i32::from(character == '{') - i32::from(character == '}');
            name = (depth == 1 && "{,".contains(character)).then(String::new);
            if depth == 0 {
                break;
            }
        }
    }
    names
}

/// Returns each top-level module of the library, with the other modules that it imports.
fn modules() -> Vec<(String, Vec<String>)> {
    let mut modules = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if !["bin", "lib"].contains(&module) {
            let mut used = imports(&code(&path));
            used.retain(|name| name != module);
            modules.push((module.to_owned(), used));
        }
    }
    modules
}

#[test]
fn no_module_uses_a_later_one_or_goes_through_the_crates_root() {
    let layer =
        |name: &str| LAYERS.iter().position(|row| row.split(' ').any(|module| module == name));
    let mut checked = 0;
    for (module, imported) in modules() {
        let own = layer(&module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for used in imported {
            assert!(layer(&used).is_some_and(|row| row < own), "{module} uses {used}");
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn only_the_store_uses_the_database_runtime() {
    let users = modules().into_iter().filter(|(_, used)| used.iter().any(|name| name == "db"));
    assert_eq!(Vec::from_iter(users.map(|(module, _)| module)), ["store"]);
}

#[test]
fn the_architecture_page_lists_the_same_layers() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/architecture.md");
    let page = fs::read_to_string(page).unwrap();
    let (_, section) = page.split_once("## Inside the server").unwrap();
    let table = section.lines().skip_while(|line| !line.starts_with('|'));
    // The first two lines are the header and its rule.
    let rows = table.take_while(|line| line.starts_with('|')).skip(2).map(|row| {
        let first_cell = row.split('|').nth(1).unwrap();
        Vec::from_iter(first_cell.split('`').skip(1).step_by(2)).join(" ")
    });
    assert_eq!(Vec::from_iter(rows), LAYERS);
}
