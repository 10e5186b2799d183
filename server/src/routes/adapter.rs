//! The routes that exist only behind an adapter.

use super::api::Api;
use crate::{
    adapter::{records, redeem, stopped, vouch},
    sessions::LogoutReply,
};

pub(super) fn table(api: Api) -> Api {
    api.without_security()
        .visit("stopped/{cause}", stopped::stopped, "Behind an adapter: show why a request failed")
        .with_security("api_key")
        .post::<vouch::VouchViewRequest, vouch::VouchViewReply, _>(
            "private/vouch",
            vouch::vouch,
            "Behind an adapter: answer a POST to the service's vouch view",
        )
        .post::<redeem::RedeemRequest, redeem::RedeemReply, _>(
            "private/redeem",
            redeem::redeem,
            "Behind an adapter: exchange a finalized login's one-time code for the account",
        )
        .post::<records::RecordRequest, records::CheckReply, _>(
            "private/check",
            records::check,
            "Behind an adapter: say whether a marked session may continue",
        )
        .post::<records::RecordRequest, LogoutReply, _>(
            "private/logout",
            records::logout,
            "Behind an adapter: end a marked session's record",
        )
}
