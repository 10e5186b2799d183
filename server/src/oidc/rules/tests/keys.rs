//! `docs/oidc.md`, "Keys".

use crate::{
    authority::fixtures::{DAY, at},
    oidc::rules::{KEY_LEAD_TIME, Schedule},
};

#[test]
fn a_new_key_signs_after_two_minutes_and_the_old_key_stays_for_another_hour() {
    let schedule = Schedule(vec![("old".into(), at(-DAY)), ("new".into(), at(0) + KEY_LEAD_TIME)]);
    for (now, signer, published) in [
        (0, "old", &["new", "old"][..]),
        (119, "old", &["new", "old"]),
        (120, "new", &["new", "old"]),
        (120 + 3599, "new", &["new", "old"]),
        (120 + 3600, "new", &["new"]),
    ] {
        assert_eq!(schedule.signer(at(now)), Some(signer), "{now}");
        assert_eq!(Vec::from_iter(schedule.published(at(now))), published, "{now}");
    }
}
