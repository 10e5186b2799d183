//! The endpoints that a browser visits: where they redirect the browser, and with which parameters.

use axum::http::{Response, header};
use serde_json::Value;

use super::{
    provider::{ORIGIN, Provider},
    single_value,
};
use crate::urls;

const ANSWER_FIELDS: [&str; 5] = ["code", "error", "error_description", "iss", "state"];

struct Visit<'a> {
    provider: &'a Provider,
    endpoint: &'a str,
    form: &'a str,
    cookie: &'a str,
}

pub(super) fn check(provider: &Provider, endpoint: &str, form: &str) {
    let path = format!("/crosslogin/oidc/{endpoint}");
    for cookie in ["", &provider.cookie] {
        let query = form.split('#').next().unwrap();
        if let Some(reply) = provider.get(&format!("{path}?{query}"), cookie) {
            Visit { provider, endpoint, form: query, cookie }.follow(&reply);
        }
    }
    let visit = Visit { provider, endpoint, form, cookie: &provider.cookie };
    visit.follow(&provider.post(&path, form));
}

impl Visit<'_> {
    fn follow(&self, reply: &Response<Vec<u8>>) {
        let Some(location) = reply.headers().get(header::LOCATION) else { return };
        let location = location.to_str().unwrap();
        let destination = urls::resolved(location, &format!("{ORIGIN}/crosslogin/oidc/"));
        if destination["origin"] != ORIGIN {
            self.check_external_redirect(&destination);
        } else if location.starts_with("/crosslogin/oidc/") {
            self.follow(&self.provider.get(location, self.cookie).unwrap());
        } else if let Some(back) = field(query(&destination), "return") {
            urls::assert_stays_on(ORIGIN, back);
            // This follows the return path, as the sign-in and logout pages do when they have
            // finished.
            let cookie = if self.endpoint == "logout" { "" } else { &self.provider.cookie };
            if cookie != self.cookie {
                Visit { cookie, ..*self }.follow(&self.provider.get(back, cookie).unwrap());
            }
        }
    }

    fn check_external_redirect(&self, destination: &Value) {
        let form = self.form;
        let is_logout = self.endpoint == "logout";
        let given = |name| single_value(form, name);
        let clients = [&self.provider.wiki, &self.provider.app];
        let client =
            clients.into_iter().find(|client| given("client_id").as_ref() == Some(&client.id));
        let settings = &client.unwrap_or_else(|| panic!("{form} names no client")).settings;
        let registered = if is_logout { &settings.logout_uris } else { &settings.redirect_uris };
        let answer = registered.iter().find_map(|uri| added_to(uri, destination));
        let answer = answer.unwrap_or_else(|| panic!("{form} leads to {destination}"));

        let known = ANSWER_FIELDS.iter().filter(|name| field(answer, name).is_some());
        assert_eq!(known.count(), answer.len(), "{form} adds a field to {destination}");
        let state = field(answer, "state");
        let error = field(answer, "error");
        // An invalid `state` cannot be echoed.
        let may_lack_state = state.is_none() && error == Some("invalid_request");
        assert!(may_lack_state || state == given("state").as_deref(), "{form} gets {destination}");
        if is_logout {
            return;
        }
        assert_eq!(field(answer, "iss"), Some(ORIGIN), "{form}");
        assert_ne!(field(answer, "code").is_some(), error.is_some(), "{form} gets {destination}");
        if error.is_none() {
            let has_pkce = given("code_challenge").is_some_and(|challenge| challenge.len() == 43)
                && given("code_challenge_method").as_deref() == Some("S256");
            assert!(!self.cookie.is_empty() && (has_pkce || !settings.public), "{form}");
            assert_eq!(given("response_type").as_deref(), Some("code"), "{form}");
        }
    }
}

/// Returns the query parameters that `destination` adds to the `registered` redirect URI, or `None`
/// if the two do not match.
fn added_to<'a>(registered: &str, destination: &'a Value) -> Option<&'a [Value]> {
    let home = urls::resolved(registered, ORIGIN);
    let is_loopback =
        ["127.0.0.1", "[::1]", "localhost"].iter().any(|host| home["hostname"] == *host);
    let parts = ["protocol", "hostname", "pathname", "hash"].into_iter();
    let mut parts = parts.chain((!is_loopback).then_some("port"));
    parts
        .all(|part| home[part] == destination[part])
        .then(|| query(destination).strip_prefix(query(&home)))?
}

fn query(url: &Value) -> &[Value] {
    url["query"].as_array().expect("a browser can follow it")
}

fn field<'a>(query: &'a [Value], name: &str) -> Option<&'a str> {
    query.iter().find(|pair| pair[0] == name)?[1].as_str()
}
