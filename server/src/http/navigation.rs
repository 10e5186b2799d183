//! What a browser means to do with the response to a request, by its Fetch Metadata headers.

use axum::http::HeaderMap;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Navigation {
    /// A window loads a page.
    PageLoad,
    /// A frame loads a page, within a page of the same site.
    SameSiteFrame,
    /// A window sends a form, and will show the response.
    Form,
    /// A script, an image, another site's frame, or a program that is no browser. If such a request
    /// were redirected, the sign-in page would pass for the data that was asked for.
    None,
}

impl Navigation {
    /// `method` is `None` if a proxy does not report it.
    pub(crate) fn of(method: Option<&str>, headers: &HeaderMap) -> Self {
        let accepts_html =
            text(headers, "accept").is_some_and(|accept| accept.contains("text/html"));
        if !accepts_html || headers.contains_key("x-requested-with") {
            return Self::None;
        }
        // Some programs accept HTML by default, but only a browser sends either of these headers.
        let is_browser = ["sec-fetch-dest", "upgrade-insecure-requests"]
            .into_iter()
            .any(|name| headers.contains_key(name));
        match (method, Self::by_destination(headers)) {
            (None | Some("GET" | "HEAD"), navigation) => navigation,
            (Some("POST"), Self::PageLoad) if is_browser => Self::Form,
            _ => Self::None,
        }
    }

    /// Like [`of`](Self::of) for a `GET`, but takes a request that says nothing for a page load.
    pub(crate) fn by_destination(headers: &HeaderMap) -> Self {
        let is_same_site =
            matches!(text(headers, "sec-fetch-site"), Some("same-site" | "same-origin"));
        match text(headers, "sec-fetch-dest") {
            // Older browsers send no Fetch Metadata.
            None if text(headers, "accept").is_some_and(|accept| accept.starts_with("image/")) => {
                Self::None
            }
            None | Some("document") => Self::PageLoad,
            // A navigation looks like this when a service worker passes it on.
            Some("empty") if text(headers, "sec-fetch-mode") == Some("navigate") => Self::PageLoad,
            Some("iframe" | "frame") if is_same_site => Self::SameSiteFrame,
            Some(_) => Self::None,
        }
    }

    /// Returns whether the browser loads a page that a cross-domain sign-on can lead back to.
    pub(crate) fn can_sign_on(self) -> bool {
        matches!(self, Self::PageLoad | Self::SameSiteFrame)
    }
}

pub(crate) fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).and_then(|value| str::from_utf8(value.as_bytes()).ok())
}
