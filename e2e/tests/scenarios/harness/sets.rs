//! Checks that a scenario's name puts it in the right set of `.config/nextest.toml`.

use std::env;

/// Fails a scenario that uses the database of the run, but would not be repeated on PostgreSQL.
pub(super) fn assert_repeated_on_postgresql() {
    let name = env::var("NEXTEST_TEST_NAME").unwrap_or_default();
    let runs_once = ["deployments", "nodes", "manual", "vectors"];
    assert!(
        !name.split("::").any(|module| runs_once.contains(&module))
            || name.contains("in_process::")
            || name.contains("on_either_database"),
        "this scenario can run on either database, so end its name with `_on_either_database`"
    );
}

/// Fails a scenario that starts PostgreSQL under `./just check`, even where PostgreSQL is installed.
pub(super) fn assert_outside_the_quick_check() {
    assert!(
        env::var("NEXTEST_PROFILE").as_deref() != Ok("check"),
        "this scenario starts PostgreSQL, so move it to a module named `deployments` or `nodes`"
    );
}
