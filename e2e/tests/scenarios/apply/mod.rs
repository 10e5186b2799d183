//! `crosslogin apply`, which makes the database match a set-up file.

mod changes;
mod mistakes;
mod nodes;

use std::fs;

use serde_json::Value;

use crate::harness::{Premises, Program};

const SECRET: &str = "the-secret-of-gitea";
const FILE: &str = r#"[groups]
family = ["ann", "Bob"]
admins = []

[[people]]
name = "ann"
display_name = "Änn B."
email = "ann@home.example"
groups = ["admins"]
admin = true

[[people]]
name = "bob"
email = "bob@home.example"

[[applications]]
name = "Gitea"
client_id = "gitea"
client_secret_file = "secret"
redirect_uris = ["https://git.example/callback"]
groups = ["family"]

[[hosts]]
name = "Wiki"
origin = "https://wiki.example"
paths = { "/admin" = ["admins"] }
"#;

/// An operator's folder with the set-up file and its secret, and a database that nothing has opened.
struct Operator(Premises);

impl Operator {
    async fn new() -> Self {
        let operator = Self(Premises::new().await);
        fs::create_dir(operator.0.folder.path().join("git")).unwrap();
        operator.write("secret", format!("{SECRET}\n"));
        operator.write("file.toml", FILE);
        operator
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.folder.path().join("git").join(name), content).unwrap();
    }

    fn start(&self, line: &str) -> Program {
        let variables = format!("CROSSLOGIN_DATABASE={} FROM_ENV={SECRET}-2", self.0.database_url);
        Program::start(self.0.folder.path(), &format!("{variables} crosslogin {line}"))
    }

    async fn run(&self, line: &str, status: i32) -> String {
        let said = self.start(line).exits(status).await;
        assert!(!said.contains(SECRET), "{said}");
        said
    }

    async fn apply(&self, file: impl AsRef<[u8]>, flags: &str, status: i32) -> String {
        self.write("file.toml", file);
        self.run(&format!("apply git/file.toml {flags}"), status).await
    }

    async fn json(&self, list: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{list} list --json"), 0).await).unwrap()
    }

    /// Returns every row that an export has, in one order.
    async fn rows(&self) -> Vec<String> {
        let mut rows = Vec::from_iter(self.run("export", 0).await.lines().map(String::from));
        rows.sort();
        rows
    }
}
