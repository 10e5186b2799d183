//! Logging out the browsers that this app has let in (`docs/protocol.md`, "Remote logout").

use crosslogin_protocol::{
    Origin,
    remote_logout::{RemoteLogout, RemoteLogoutAction, RemoteLogoutReply},
};
use serde_json::json;

use crate::{Error, Phone, vault::ApprovedBrowser};

/// How many browsers the vault keeps for one service. The account page can end the older sessions.
const MOST_BROWSERS: usize = 20;

impl Phone {
    /// Logs out the browser that this app last let in at `origin` and that is still logged in.
    /// Returns the browser's description, or `None` if there is no such browser.
    pub async fn log_browser_out(&self, origin: &Origin) -> Result<Option<String>, Error> {
        let site = self.site(origin)?;
        let browsers = self.vault.read()?.approved_browsers;
        for browser in browsers.into_iter().rev().filter(|browser| browser.origin == *origin) {
            let ask = async |action| {
                let RemoteLogout { path, .. } = &browser.remote_logout;
                let request = json!(browser.remote_logout.request(action));
                site.patiently(|| site.ask::<RemoteLogoutReply>(path, &request), || ()).await
            };
            let was_logged_in =
                ask(RemoteLogoutAction::Status).await? == RemoteLogoutReply::LoggedIn;
            // A browser that has logged itself out may still be remembered.
            ask(RemoteLogoutAction::LogOut).await?;
            self.vault.change(|vault| {
                vault.approved_browsers.retain(|kept| kept.remote_logout != browser.remote_logout);
            })?;
            if was_logged_in {
                return Ok(Some(browser.description));
            }
        }
        Ok(None)
    }

    pub(crate) fn save_remote_logout(
        &self,
        origin: &Origin,
        description: &str,
        remote_logout: &RemoteLogout,
    ) -> Result<(), Error> {
        Ok(self.vault.change(|vault| {
            let browsers = &mut vault.approved_browsers;
            let is_here = |browser: &ApprovedBrowser| browser.origin == *origin;
            if browsers.iter().filter(|browser| is_here(browser)).count() >= MOST_BROWSERS
                && let Some(oldest) = browsers.iter().position(is_here)
            {
                browsers.remove(oldest);
            }
            browsers.push(ApprovedBrowser {
                origin: origin.clone(),
                description: description.into(),
                remote_logout: remote_logout.clone(),
            });
        })?)
    }
}
