//! What an operator is told about a wrong set-up file.

use super::{FILE, Operator, SECRET};

#[tokio::test]
async fn a_mistake_gets_its_line_its_key_and_the_nearest_right_word() {
    let operator = Operator::new().await;
    operator.write("short", "hunter2");
    let secret_file = r#"client_secret_file = "secret""#;
    for (right, wrong, expected) in [
        (
            "redirect_uris",
            "redirect_url",
            "line 20, redirect_url: There is no such key here. Did you mean redirect_uris?",
        ),
        ("[[hosts]]", "[[host]]", "line 23, host: There is no such key here. Did you mean hosts?"),
        (
            "display_name",
            "username",
            "line 7, username: There is no such key here. Did you mean name?",
        ),
        (r#""Gitea""#, "“Gitea”", "line 17, name: This is not TOML: write straight quotes"),
        (
            r#""secret""#,
            r#""C:\secret""#,
            "line 19, client_secret_file: This is not TOML: write a path with",
        ),
        ("[[hosts]]", "[hosts]", "line 23, hosts: Write entries that each start with [[hosts]]"),
        ("admin = true", "admin = 'yes'", "line 10, admin: Write true or false"),
        ("admin = true", "admin = True", "line 10, admin: This is not TOML"),
        ("admin = true", "name = 'twice'", "line 10, name: This is not TOML: duplicate key"),
        (r#"groups = ["family"]"#, "groups = 'family'", "line 21, groups: Write a list"),
        (
            r#"groups = ["family"]"#,
            "groups = [\n'family',\n'famly']",
            "line 23, groups: The group famly is not under [groups]. Did you mean family?",
        ),
        (
            r#"groups = ["family"]"#,
            "device = 'nearby'",
            "line 21, device: There is no such value. Did you mean near?",
        ),
        (
            r#""Bob""#,
            "'bobb'",
            "line 2, family: No entry of [[people]] is called bobb. Did you mean bob?",
        ),
        ("bob@home", "ANN@home", "line 14, email: An earlier person has the same email"),
        (
            r#"name = "bob""#,
            "name = 'A\u{200b}NN'",
            "line 13, name: An earlier person has the same name",
        ),
        ("bob@home.example", "bob", "line 14, email: "),
        (
            "/callback",
            "/*",
            "line 20, redirect_uris: The address https://git.example/* cannot be used",
        ),
        ("/admin", "/admin/*", "line 26, /admin/*: The path rule"),
        (r#"= ["admins"] }"#, "= [] }", "line 26, /admin: Give at least one group"),
        (r#""Wiki""#, "'gitea'", "line 23, [[hosts]]: The file has the name gitea twice"),
        (r#"client_id = "gitea""#, "", "line 16, [[applications]]: The key client_id is missing"),
        (
            secret_file,
            &format!("client_secret = '{SECRET}'"),
            "line 19, client_secret: A secret does not belong",
        ),
        (
            secret_file,
            &format!("client_secret = {SECRET}"),
            "line 19, client_secret: This is not TOML",
        ),
        (
            secret_file,
            &format!("client_secret_env = '{SECRET}'"),
            "line 19, client_secret_env: No variable",
        ),
        (
            secret_file,
            &format!("client_secret_file = '{SECRET}'"),
            "line 19, client_secret_file: That file cannot be read",
        ),
        (
            secret_file,
            "client_secret_file = 'short'",
            "line 19, client_secret_file: A client secret has 16",
        ),
        (
            secret_file,
            "client_secret_file = '/dev/zero'",
            "line 19, client_secret_file: A client secret has 16",
        ),
        (secret_file, "", "line 16, [[applications]]: Give client_secret_file"),
        ("admin = true", r#""a\u001b[2J" = 1"#, "line 10, a"),
    ] {
        let said = operator.apply(FILE.replace(right, wrong), "", 1).await;
        assert!(
            said.contains(&format!("git/file.toml, {expected}")) && !said.contains('\u{1b}'),
            "{wrong}: {said}"
        );
    }
    assert!(operator.apply("", "--prune", 1).await.contains("The file is empty"));
    assert!(operator.run("clients list", 1).await.contains("no database"));
}

#[tokio::test]
async fn a_file_that_windows_saved_reads_the_same() {
    let operator = Operator::new().await;
    operator.apply(FILE, "", 0).await;
    let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| {
        Vec::from_iter(text.encode_utf16().flat_map(to_bytes))
    };
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    operator.write("secret", utf16(&windows(&format!("{SECRET}\n")), u16::to_le_bytes));
    let file = windows(FILE);
    for bytes in
        [file.clone().into_bytes(), utf16(&file, u16::to_le_bytes), utf16(&file, u16::to_be_bytes)]
    {
        assert_eq!(operator.apply(bytes, "", 0).await, "Nothing to change.\n");
    }
    let mistyped = utf16(&file.replace("admin =", "admn ="), u16::to_le_bytes);
    assert!(operator.apply(mistyped, "", 1).await.contains("line 10, admn"));
    let ansi = Vec::from_iter(FILE.chars().map(|letter| letter as u8));
    assert!(operator.apply(ansi, "", 1).await.contains("line 7: Save the file as UTF-8"));
    assert!(
        operator.apply(utf16(FILE, u16::to_le_bytes), "", 1).await.contains("Save the file as")
    );
}

#[tokio::test]
async fn a_file_past_a_limit_is_refused_before_it_is_read_to_its_end() {
    let operator = Operator::new().await;
    assert!(operator.run("apply /dev/zero", 1).await.contains("at most 1 MiB"));
    let comment = |bytes: usize| format!("people = []{}", "#".repeat(bytes - 11));
    assert!(operator.apply(comment(1024 * 1024 + 1), "", 1).await.contains("at most 1 MiB"));
    operator.apply(comment(1024 * 1024), "", 0).await;
    let crowd =
        String::from_iter((0..2001).map(|number| format!("[[people]]\nname = 'p{number}'\n")));
    assert!(
        operator
            .apply(crowd, "", 1)
            .await
            .contains("line 4001, [[people]]: A file lists at most 2000")
    );
    let nested = format!("groups = {}", "[".repeat(100_000));
    assert!(operator.apply(nested, "", 1).await.contains("line 1, groups: This is not TOML"));
}
