//! `crosslogin serve --apply`, on several nodes at once.

use futures_util::future::join_all;

use super::{FILE, Operator};
use crate::harness::free_port;

fn serve(flags: &str) -> String {
    let port = free_port();
    format!("serve --public-url http://localhost:{port} --listen 127.0.0.1:{port} {flags}")
}

#[tokio::test]
async fn nodes_that_start_together_apply_the_file_once_on_either_database() {
    let operator = Operator::new().await;
    for (file, changes) in [(FILE.to_owned(), 0), (FILE.replace("Änn B.", "Ann"), 1)] {
        operator.write("file.toml", file);
        let nodes = [(); 3].map(|()| operator.start(&serve("--apply git/file.toml --prune")));
        join_all(nodes.iter().map(|node| node.logs("listening"))).await;
        let appliers =
            nodes.iter().filter(|node| node.log().contains("the set-up file was applied"));
        assert_eq!(appliers.count(), 1);
        let events = operator.run("events", 0).await;
        let counts = ["person_added", "client_added", "full_name_changed"]
            .map(|kind| events.matches(kind).count());
        assert_eq!(counts, [2, 2, 1 + changes], "{events}");
    }
}

#[tokio::test]
async fn a_server_whose_file_cannot_be_applied_never_listens_on_either_database() {
    let operator = Operator::new().await;
    operator.write("file.toml", FILE.replace("https://wiki.example", "https://localhost"));
    let said = operator.run(&serve("--apply git/file.toml"), 1).await;
    assert!(
        said.contains("line 23, [[hosts]]: localhost is the server's own host")
            && !said.contains("listening")
    );
    operator.write("file.toml", FILE.replace("admin =", "admn ="));
    let doctor = serve("--apply git/file.toml").replacen("serve", "doctor", 1);
    assert!(operator.run(&doctor, 1).await.contains("FAIL  set-up file: git/file.toml, line 10"));
    assert!(operator.run(&serve("--prune"), 2).await.contains("it needs --apply"));
}
