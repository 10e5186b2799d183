//! One step of a browser's way through redirects.

use std::collections::HashMap;

use reqwest::{Method, RequestBuilder, Url};

use super::Service;

/// What a browser is answered.
pub(crate) struct Visit {
    pub(crate) status: u16,
    pub(crate) location: String,
    pub(crate) cookie: Option<String>,
    pub(crate) page: String,
}

impl Visit {
    pub(crate) async fn to(request: RequestBuilder) -> Self {
        let reply = request.send().await.unwrap();
        let header = |name| reply.headers().get(name).map(|it| it.to_str().unwrap().to_owned());
        assert_eq!(header("cache-control").unwrap(), "no-store");
        let (location, cookie) = (header("location").unwrap_or_default(), header("set-cookie"));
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

    /// Where the sign-in page that it leads to returns.
    #[track_caller]
    pub(crate) fn after_login(&self) -> String {
        assert!(self.location.starts_with("/crosslogin/signin?"), "{}", self.location);
        self.field("return")
    }

    /// The status and the cause of a page that sends the browser nowhere.
    #[track_caller]
    pub(crate) fn stop(&self) -> String {
        assert_eq!(self.location, "");
        let cause = self.page.split("data-cause=\"").nth(1).and_then(|it| it.split('"').next());
        format!("{} {}", self.status, cause.unwrap_or(&self.page))
    }
}

pub(crate) async fn visit(service: &Service, route: &str, cookie: &str) -> Visit {
    Visit::to(service.request(Method::GET, route).header("cookie", cookie)).await
}
