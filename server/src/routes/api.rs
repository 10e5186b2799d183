//! Records each route as it is added to the router, so that the OpenAPI document cannot miss a
//! route.

use axum::{
    Router,
    handler::Handler,
    routing::{MethodFilter, MethodRouter, any, get, on, post},
};
use utoipa::ToSchema;

use super::{
    json_handler::JsonHandler,
    openapi::{Entry, Shape, Verbs, content},
};
use crate::{http::wrong_method, routes::parts::Shared};

/// The body of a request that needs no fields.
#[derive(ToSchema)]
pub(super) struct EmptyRequest {}

#[derive(Default)]
pub(super) struct Api {
    pub(super) router: Router<Shared>,
    pub(super) entries: Vec<Entry>,
    /// The prefix of each route. A nested router would instead rewrite the URI of every request.
    base: String,
    security: Option<&'static str>,
}

impl Api {
    pub(super) fn under(base: &str) -> Self {
        Self { base: base.to_owned(), ..Self::default() }
    }

    /// Sets the OpenAPI security scheme of the routes that are added next. It enforces nothing.
    pub(super) fn with_security(self, scheme: &'static str) -> Self {
        Self { security: Some(scheme), ..self }
    }

    pub(super) fn without_security(self) -> Self {
        Self { security: None, ..self }
    }

    pub(super) fn post<Request: ToSchema, Reply: ToSchema, T: 'static>(
        self,
        route: &'static str,
        handler: impl JsonHandler<T, Reply>,
        summary: &'static str,
    ) -> Self {
        let shape = Shape::Post { request: content::<Request>, reply: content::<Reply> };
        self.add(route, post(handler), summary, shape)
    }

    pub(super) fn get<Reply: ToSchema, T: 'static>(
        self,
        route: &'static str,
        handler: impl JsonHandler<T, Reply>,
        summary: &'static str,
    ) -> Self {
        self.add(route, get(handler), summary, Shape::Get { reply: content::<Reply> })
    }

    /// Adds a route that takes plain text, which a page may post to another origin without a CORS
    /// preflight, and that replies with no content.
    pub(super) fn text<T: 'static>(
        self,
        route: &'static str,
        handler: impl Handler<T, Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, post(handler), summary, Shape::Text)
    }

    /// Adds a route for every HTTP method, because some proxies use the original request's method.
    pub(super) fn forward_auth<T: 'static>(
        self,
        route: &'static str,
        handler: impl Handler<T, Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, any(handler), summary, Shape::ForwardAuth)
    }

    /// An OAuth endpoint that replies with JSON. `wrap` can add CORS.
    pub(super) fn oauth<Reply: ToSchema, T: 'static>(
        self,
        route: &'static str,
        verbs: Verbs,
        handler: impl JsonHandler<T, Reply>,
        wrap: fn(MethodRouter<Shared>) -> MethodRouter<Shared>,
        summary: &'static str,
    ) -> Self {
        let filter = match verbs {
            Verbs::Get => MethodFilter::GET,
            Verbs::Post => MethodFilter::POST,
            Verbs::Both => MethodFilter::GET.or(MethodFilter::POST),
        };
        self.add(
            route,
            wrap(on(filter, handler)),
            summary,
            Shape::OAuth { verbs, reply: content::<Reply> },
        )
    }

    /// An OAuth endpoint that a browser navigates to.
    pub(super) fn standard(
        self,
        route: &'static str,
        verbs: Verbs,
        handlers: MethodRouter<Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, handlers, summary, Shape::Standard { verbs })
    }

    /// Adds a route to which a browser is redirected.
    pub(super) fn visit<T: 'static>(
        self,
        route: &'static str,
        handler: impl Handler<T, Shared>,
        summary: &'static str,
    ) -> Self {
        self.add(route, get_without_head(handler), summary, Shape::Visit)
    }

    fn add(
        mut self,
        route: &'static str,
        handlers: MethodRouter<Shared>,
        summary: &'static str,
        shape: Shape,
    ) -> Self {
        let path = if route.starts_with('/') {
            route.to_owned()
        } else {
            format!("{}/{route}", self.base)
        };
        self.router = self.router.route(&path, handlers);
        self.entries.push(Entry { route, summary, security: self.security, shape });
        self
    }
}

/// Routes `GET` but refuses `HEAD`, because the handler changes state, which `HEAD` must not do.
pub(super) fn get_without_head<T: 'static>(
    handler: impl Handler<T, Shared>,
) -> MethodRouter<Shared> {
    get(handler).head(wrong_method)
}
