//! The manual against the product: the tests that it cites, and the code and commands that it prints.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::harness::{Program, ROOT};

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
    let cited: Vec<_> = quoted
        .filter(|span| span.matches(['_', ' ']).count() >= 3 && !span.starts_with("./"))
        .collect();
    assert!(cited.len() > 20);
    for name in cited {
        let found = [format!("fn {name}("), format!("\"{name}\"")]
            .iter()
            .any(|needle| sources.contains(needle));
        assert!(found, "no test is called {name}");
    }
}

fn pages() -> Vec<PathBuf> {
    let folders = ["", "docs", "docs/tutorials"]
        .map(|folder| Path::new(ROOT).join(folder).read_dir().unwrap());
    let files = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// A block after `<!-- file: PATH -->` must equal that file. A block after `<!-- help: COMMAND -->`
/// must equal the command's help.
#[tokio::test]
async fn the_code_and_the_help_in_the_manual_are_the_real_ones() {
    let mut blocks = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let mut parts = text.split("<!-- ");
        let mut fresh = parts.next().unwrap().to_owned();
        for part in parts {
            let (marker, rest) = part.split_once(" -->\n").unwrap();
            let (fence, _) = rest.split_once('\n').unwrap();
            let (_, after) = rest.split_once("\n```\n").unwrap();
            let body = match marker.split_once(": ").unwrap() {
                ("file", path) => fs::read_to_string(Path::new(ROOT).join(path)).unwrap(),
                (_, command) => {
                    Program::start(ROOT.as_ref(), &format!("{command} -h")).exits(0).await
                }
            };
            fresh += &format!("<!-- {marker} -->\n{fence}\n{body}```\n{after}");
            blocks += 1;
        }
        if std::env::var_os("CROSSLOGIN_GENERATE").is_some() {
            fs::write(&page, &fresh).unwrap();
        } else {
            assert!(fresh == text, "{} has drifted; run `./just generate`", page.display());
        }
    }
    assert!(blocks > 10);
}

#[tokio::test]
async fn every_command_in_the_manual_parses_and_every_link_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let scripts = text
            .split("```sh\n")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap().replace("\\\n", ""));
        for script in scripts {
            let commands =
                script.lines().flat_map(|line| line.split(" #").next().unwrap().split(" | "));
            for command in commands.filter(|command| {
                ["crosslogin ", "browser-sim ", "app-sim "]
                    .iter()
                    .any(|name| command.starts_with(name))
            }) {
                let command =
                    command.trim_end_matches(" &").replace("'LINK'", "https://shop.example");
                Program::start(ROOT.as_ref(), &format!("{command} --help")).exits(0).await;
            }
        }
        for link in text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            let has_heading = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(heading.is_empty() || has_heading(), "{}: {link}", page.display());
        }
    }
}

/// Returns the anchor that GitHub makes from a heading.
fn anchor(line: &str) -> String {
    let words = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
    words.replace(|character: char| !character.is_alphanumeric() && !"-_".contains(character), "")
}
