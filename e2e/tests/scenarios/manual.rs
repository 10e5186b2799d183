//! The manual cites tests as evidence, so those tests must exist.

use std::{fs, path::Path};

use crate::harness::ROOT;

fn sources(folder: &Path) -> String {
    let mut text = String::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() && !name.starts_with('.') && !["target", "node_modules"].contains(&name) {
            text += &sources(&path);
        } else if name.ends_with(".rs") || name.ends_with(".spec.js") {
            text += &fs::read_to_string(&path).unwrap();
        }
    }
    text
}

#[test]
fn every_test_that_the_security_page_cites_exists() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/security.md")).unwrap();
    let sources = sources(Path::new(ROOT));
    let quoted = page.split('`').skip(1).step_by(2);
    let cited: Vec<_> =
        quoted.filter(|it| it.matches(['_', ' ']).count() >= 3 && !it.starts_with("./")).collect();
    assert!(cited.len() > 20);
    for name in cited {
        let found =
            [format!("fn {name}("), format!("\"{name}\"")].iter().any(|it| sources.contains(it));
        assert!(found, "no test is called {name}");
    }
}
