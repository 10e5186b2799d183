//! Servers store a login in its serde form, so every release must read and write the same keys.

use crosslogin_protocol::server::Login;
use serde_json::json;

#[test]
fn a_record_with_every_field_is_read_and_written_unchanged() {
    let hash = "A".repeat(43);
    let stored = json!({
        "session_id": hash, "approve_hash": hash, "finalize_hash": hash, "deadline": 120_000,
        "app": {
            "account": {"id": "1", "name": "Ann"}, "network": "192.0.2.1", "proof": hash,
            "context": null,
        },
        "state": {"approved": {
            "claim": {
                "digits": "07", "attempts_left": 2, "nonce": hash, "trust": "opened", "mark": hash,
                "browser": {"description": "Firefox on Linux", "network": null},
            },
            "may_enrol": true, "remember": true, "handover": {"done": "cookie"},
        }},
        "errand": {"hash": hash, "opener": hash, "moved": true, "relayed": true, "evicted": hash},
    });
    let login: Login = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(json!(login), stored);
}
