//! Paging and searching.

use serde_json::{Value, json};

use super::Person;
use crate::{
    clients::{clients, run},
    harness::World,
};

fn names(entries: &[Value], field: &str) -> Vec<String> {
    entries.iter().map(|entry| entry.pointer(field).unwrap().as_str().unwrap().into()).collect()
}

#[tokio::test]
async fn a_hundred_thousand_accounts_come_a_page_at_a_time() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    world
        .execute(
            "WITH RECURSIVE numbers (n) AS (SELECT 100000 UNION ALL SELECT n + 1 FROM numbers WHERE n < 199999)
             INSERT INTO accounts (id, name, name_key, look_key, created_at)
             SELECT 'id' || n, 'P' || n, 'p' || n, 'p' || n, 0 FROM numbers",
        )
        .await;
    for (search, offset, first, count, more) in [
        ("", 0, "Ann", 25, true),
        ("", 25, "P100024", 25, true),
        ("", 99_976, "P199975", 25, false),
        ("P19999", 5, "P199995", 5, false),
        ("id154321", 0, "P154321", 1, false),
    ] {
        let page = ann
            .asks(
                &world,
                json!({"action": "list", "list": "people", "search": search, "offset": offset}),
            )
            .await;
        let found = names(page["items"].as_array().unwrap(), "/name");
        assert_eq!((&*found[0], found.len(), &page["more"]), (first, count, &json!(more)));
    }
}

#[tokio::test]
async fn a_search_is_text_in_any_case_and_never_a_pattern() {
    let world = World::new().await;
    let ann = Person::admin(&world, "Ann").await;
    for name in ["Zoë 100%", "a_b!", "O'Neil"] {
        world.key(name).await;
        world.admin().await.invite(name, None, Some(std::time::Duration::MAX)).await.unwrap();
    }
    for (search, expected) in [
        ("ZOE\u{308}", vec!["Zoë 100%"]),
        ("%", vec!["Zoë 100%"]),
        ("_b", vec!["a_b!"]),
        ("a_n", vec![]),
        (" ! ", vec!["a_b!"]),
        ("o'n", vec!["O'Neil"]),
        ("\0\\", vec![]),
    ] {
        for (list, field) in [
            ("people", "/name"),
            ("invitations", "/name"),
            ("events", "/account_name"),
            ("changes", "/account_name"),
        ] {
            let mut found = names(&ann.lists(&world, list, search).await, field);
            found.dedup();
            assert_eq!(found, expected, "{search} in {list}");
        }
    }
    run(&world, "accounts groups Ann --add Équipe --add Straße", 0).await;
    for (search, count) in [("Équipe", 1), ("STRAßE", 1), (&"x".repeat(60_000), 0)] {
        for list in ["people", "changes"] {
            assert_eq!(ann.lists(&world, list, search).await.len(), count, "{list}");
        }
    }
    clients(&world, "add Wiki --origin https://docs.example").await;
    clients(&world, "add Photos --device").await;
    for (search, expected) in [("", vec!["Photos", "Wiki"]), ("DOCS", vec!["Wiki"])] {
        assert_eq!(names(&ann.lists(&world, "clients", search).await, "/settings/name"), expected);
    }
}
