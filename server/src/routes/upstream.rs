//! The routes that exist only with an upstream provider.

use std::convert::identity;

use super::{api::Api, openapi::Verbs};
use crate::upstream::{CALLBACK, LOGOUT, STOPPED, callback, logout};

pub(super) fn table(api: Api) -> Api {
    api.without_security()
        .visit(CALLBACK, callback::callback, "With an upstream provider: the redirect URI")
        .visit(
            STOPPED,
            callback::stopped,
            "With an upstream provider: say that this browser did not start the login",
        )
        .oauth::<logout::UpstreamLogoutReply, _>(
            LOGOUT,
            Verbs::Post,
            logout::logout,
            identity,
            "With an upstream provider: the endpoint of OpenID Connect Back-Channel Logout",
        )
}
