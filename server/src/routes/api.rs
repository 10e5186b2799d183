//! Noting each route as it is added, so that the OpenAPI document cannot miss one.

use axum::{
    Router,
    handler::Handler,
    routing::{MethodRouter, any, get, post},
};
use utoipa::ToSchema;

use super::openapi::{Entry, Shape, content};
use crate::{http::wrong_method, parts::Shared};

/// A JSON object. In a reply, it has a `status`.
#[derive(ToSchema)]
pub(super) struct Object {}

#[derive(Default)]
pub(super) struct Api {
    pub(super) router: Router<Shared>,
    pub(super) entries: Vec<Entry>,
    /// Part of each route, since a nested router would rewrite the URI of every request.
    base: String,
    security: Option<&'static str>,
}

impl Api {
    pub(super) fn under(base: &str) -> Self {
        Self { base: base.to_owned(), ..Self::default() }
    }

    /// Holds for the routes that follow.
    pub(super) fn needing(self, scheme: &'static str) -> Self {
        Self { security: Some(scheme), ..self }
    }

    pub(super) fn post<Request: ToSchema, Reply: ToSchema, T: 'static>(
        self,
        route: &'static str,
        handler: impl Handler<T, Shared>,
        summary: &'static str,
    ) -> Self {
        let shape = Shape::Post { request: content::<Request>, reply: content::<Reply> };
        self.add(route, post(handler), summary, shape)
    }

    pub(super) fn get<Reply: ToSchema, T: 'static>(
        self,
        route: &'static str,
        handler: impl Handler<T, Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, get(handler), summary, Shape::Get { reply: content::<Reply> })
    }

    /// Some proxies ask with the method of the request that they hold.
    pub(super) fn forward_auth<T: 'static>(
        self,
        route: &'static str,
        handler: impl Handler<T, Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, any(handler), summary, Shape::ForwardAuth)
    }

    /// A route whose requests and replies a standard describes.
    pub(super) fn standard(
        self,
        route: &'static str,
        methods: &'static [&'static str],
        handlers: MethodRouter<Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, handlers, summary, Shape::Standard { methods })
    }

    /// A route that a browser is sent to.
    pub(super) fn visit<T: 'static>(
        self,
        route: &'static str,
        handler: impl Handler<T, Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, visited(handler), summary, Shape::Visit)
    }

    fn add(
        mut self,
        route: &'static str,
        handlers: MethodRouter<Shared>,
        summary: &'static str,
        shape: Shape,
    ) -> Self {
        self.router = self.router.route(&format!("{}/{route}", self.base), handlers);
        self.entries.push(Entry { route, summary, security: self.security, shape });
        self
    }
}

/// Its `GET` changes something, which a `HEAD` must not.
pub(super) fn visited<T: 'static>(handler: impl Handler<T, Shared>) -> MethodRouter<Shared> {
    get(handler).head(wrong_method)
}
