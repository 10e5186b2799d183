//! OpenID Connect requests, through the server's own router.
//!
//! An input is an endpoint's name, `?`, and a form. In the form, `WIKI` and `APP` stand for the
//! client ids, `SECRET` for the wiki's client secret, and `CODE` for a fresh authorization code.

mod calls;
mod provider;
mod visits;

use url::form_urlencoded;

use self::provider::Provider;

thread_local! {
    static PROVIDER: Provider = Provider::start();
}

pub(crate) fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let (endpoint, form) = text.split_once('?').unwrap_or(("authorize", &text));
    PROVIDER.with(|provider| {
        let form = form.replace("WIKI", &provider.wiki.id).replace("APP", &provider.app.id);
        let form = form.replace("SECRET", &provider.wiki.secret);
        match endpoint {
            "token" | "device" | "revoke" | "userinfo" => calls::check(provider, endpoint, &form),
            "logout" | "resume" => visits::check(provider, endpoint, &form),
            _ => visits::check(provider, "authorize", &form),
        }
    });
}

/// Returns a parameter's value, if there is exactly one. An empty value counts as omitted, as RFC
/// 6749 says.
fn single_value(form: &str, name: &str) -> Option<String> {
    let pairs = form_urlencoded::parse(form.as_bytes());
    let mut values = pairs.filter(|(key, value)| key == name && !value.is_empty());
    values.next().filter(|_| values.next().is_none()).map(|(_, value)| value.into())
}
