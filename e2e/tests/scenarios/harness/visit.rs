//! One request in a chain of redirects.

use std::collections::HashMap;

use reqwest::{Method, RequestBuilder, Url};

use super::Service;

/// The response that a browser gets.
pub(crate) struct Visit {
    pub(crate) status: u16,
    pub(crate) location: String,
    pub(crate) cookie: Option<String>,
    pub(crate) page: String,
}

impl Visit {
    pub(crate) async fn to(request: RequestBuilder) -> Self {
        let reply = request.send().await.unwrap();
        let header =
            |name| reply.headers().get(name).map(|value| value.to_str().unwrap().to_owned());
        assert_eq!(header("cache-control").unwrap(), "no-store");
        let location = header("location").unwrap_or_default();
        let cookie = header("set-cookie");
        Self {
            status: reply.status().as_u16(),
            location,
            cookie,
            page: reply.text().await.unwrap(),
        }
    }

    pub(crate) fn query(&self) -> HashMap<String, String> {
        let url = Url::parse("http://localhost").unwrap().join(&self.location).unwrap();
        url.query_pairs().into_owned().collect()
    }

    #[track_caller]
    pub(crate) fn field(&self, name: &str) -> String {
        let field = self.query().remove(name);
        field.unwrap_or_else(|| {
            panic!("no {name} in {} {}{}", self.status, self.location, self.page)
        })
    }

    /// Returns the return path of the sign-in page that this response redirects to.
    #[track_caller]
    pub(crate) fn after_login(&self) -> String {
        assert!(self.location.starts_with("/crosslogin/signin?"), "{}", self.location);
        self.field("return")
    }

    /// Returns the status and the cause of an error page, which must not redirect.
    #[track_caller]
    pub(crate) fn stop(&self) -> String {
        assert_eq!(self.location, "");
        let cause = self.page.split("data-cause=\"").nth(1).and_then(|rest| rest.split('"').next());
        format!("{} {}", self.status, cause.unwrap_or(&self.page))
    }
}

pub(crate) async fn visit(service: &Service, route: &str, cookie: &str) -> Visit {
    Visit::to(service.request(Method::GET, route).header("cookie", cookie)).await
}
