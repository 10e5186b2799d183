//! Complete cross-device logins, with the requests that Crosslogin's own browser and app make.

use std::{
    net::SocketAddr,
    time::{Duration, Instant},
};

use e2e::{Holder, Key, Password, Service};
use futures_util::future::join_all;
use serde_json::json;
use tokio::time::sleep;

use crate::load::AT_ONCE;

const EACH: usize = 40;
pub(crate) const CROWD: usize = AT_ONCE * EACH;

/// The accounts that log in. With two nodes, the browsers use one node and the apps use the other.
pub(crate) struct People {
    browser: Service,
    app: Service,
    keys: Vec<Key>,
}

pub(crate) fn fresh_name() -> String {
    u64::from_le_bytes(e2e::fresh_bytes()[..8].try_into().unwrap()).to_string()
}

impl People {
    pub(crate) async fn sign_up(browser: SocketAddr, app: SocketAddr) -> Self {
        let [browser, app] = [browser, app].map(|socket| Service::new("http://localhost", socket));
        let mut keys = Vec::new();
        for _ in 0..AT_ONCE {
            keys.push(app.key(&fresh_name()).await);
        }
        Self { browser, app, keys }
    }

    pub(crate) async fn password(&self) -> Password {
        Password::sign_up(&self.app, &fresh_name(), "long enough").await
    }

    /// Runs one login. Returns the time from sending the approval until the browser has its
    /// session.
    pub(crate) async fn one_logs_in(&self) -> Duration {
        self.log_in(&self.keys[0]).await
    }

    /// Runs [`CROWD`] logins, with enough concurrency to keep the server busy.
    pub(crate) async fn all_log_in(&self) {
        let again_and_again = async |key: &Key| {
            for _ in 0..EACH {
                self.log_in(key).await;
            }
        };
        join_all(self.keys.iter().map(again_and_again)).await;
    }

    pub(crate) async fn log_in(&self, key: &dyn Holder) -> Duration {
        let Self { browser, app, .. } = self;
        let mut login = browser.raw_login();
        let claim = tokio::spawn(login.claim_with(json!({"wait": 25})));
        let mut phone = login.at(app);
        app.post("login", json!({"session_id": login.session_id})).await.is("200 methods");
        phone.authenticate(key).await.is("200 authenticated");
        let claimed = claim.await.unwrap().is("200 claimed");
        login.finalize_token = claimed.text("finalize_token");

        let finalize = tokio::spawn(login.finalize_with(json!({"wait": 25})));
        phone.status().await.is("200 claimed");
        let watch = json!({"action": "status", "seen": "claimed", "wait": 25});
        let watch = tokio::spawn(phone.app_sends(watch));
        // This pause lets both long polls reach the server.
        sleep(Duration::from_millis(2)).await;
        let sent = Instant::now();
        let approval = tokio::spawn(phone.approve(&claimed.text("digits")));
        finalize.await.unwrap().is("200 finalized");
        let elapsed = sent.elapsed();
        approval.await.unwrap().is("200 approved");
        assert_eq!(watch.await.unwrap().status, 200);
        elapsed
    }
}
