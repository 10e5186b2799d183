//! Describing each route as it is added, so that the OpenAPI document cannot miss one.

use axum::{
    Router,
    handler::Handler,
    routing::{MethodRouter, any, get, post},
};
use crosslogin_protocol::Refusal;
use serde_json::{Map, Value, json};
use utoipa::ToSchema;

use crate::{http::wrong_method, parts::Shared};

/// A JSON object. In a reply, it has a `status`.
#[derive(ToSchema)]
pub(super) struct Object {}

#[derive(Default)]
pub(super) struct Api {
    pub(super) router: Router<Shared>,
    /// Part of each route, since a nested router would rewrite the URI of every request.
    base: String,
    paths: Map<String, Value>,
    /// `None` in a server, whose idle memory they would add to.
    schemas: Option<Map<String, Value>>,
    security: Option<&'static str>,
}

impl Api {
    pub(super) fn under(base: &str) -> Self {
        Self { base: base.to_owned(), ..Self::default() }
    }

    pub(super) fn described() -> Self {
        Self { schemas: Some(Map::new()), ..Self::default() }
    }

    /// Holds for the routes that follow.
    pub(super) fn needing(self, scheme: &'static str) -> Self {
        Self { security: Some(scheme), ..self }
    }

    pub(super) fn post<Request: ToSchema, Reply: ToSchema, T: 'static>(
        mut self,
        route: &str,
        handler: impl Handler<T, Shared>,
        summary: &str,
    ) -> Self {
        let mut operation = self.operation::<Reply>(summary);
        operation["requestBody"] = json!({"required": true, "content": self.content::<Request>()});
        self.add(route, post(handler), json!({"post": operation}))
    }

    pub(super) fn get<Reply: ToSchema, T: 'static>(
        mut self,
        route: &str,
        handler: impl Handler<T, Shared>,
        summary: &str,
    ) -> Self {
        let operation = self.operation::<Reply>(summary);
        self.add(route, get(handler), json!({"get": operation}))
    }

    /// Some proxies ask with the method of the request that they hold.
    pub(super) fn forward_auth<T: 'static>(
        mut self,
        route: &str,
        handler: impl Handler<T, Shared>,
        summary: &str,
    ) -> Self {
        let mut operation = self.operation::<Object>(summary);
        operation["responses"]["200"] = json!({"description": "Let the request through"});
        self.add(route, any(handler), json!({"get": operation}))
    }

    /// A route whose requests and replies a standard describes.
    pub(super) fn standard(
        self,
        route: &str,
        methods: &[&str],
        handlers: MethodRouter<Shared>,
        summary: &str,
    ) -> Self {
        let responses = json!({"default": {"description": "As that standard says"}});
        let operation = json!({"summary": summary, "responses": responses});
        self.add(
            route,
            handlers,
            Value::from_iter(methods.iter().map(|it| (*it, operation.clone()))),
        )
    }

    /// A route that a browser is sent to.
    pub(super) fn visit<T: 'static>(
        self,
        route: &str,
        handler: impl Handler<T, Shared>,
        summary: &str,
    ) -> Self {
        let responses = json!({"default": {"description": "A redirect, or a page"}});
        self.add(
            route,
            visited(handler),
            json!({"get": {"summary": summary, "responses": responses}}),
        )
    }

    pub(super) fn document(&self) -> String {
        let bearer = |what| json!({"type": "http", "scheme": "bearer", "description": what});
        let mut document = json!({
            "openapi": "3.1.0",
            "info": {
                "title": "Crosslogin",
                "version": env!("CARGO_PKG_VERSION"),
                "license": {"name": env!("CARGO_PKG_LICENSE"), "identifier": env!("CARGO_PKG_LICENSE")},
            },
            "servers": [{"url": "/crosslogin", "description": "Or the path of the public URL"}],
            "paths": self.paths,
            "components": {
                "schemas": self.schemas,
                "securitySchemes": {
                    "api_key": bearer("The key of the private API"),
                    "session": bearer("A session token. The session cookie does as well"),
                },
            },
        });
        // The server's own addition to the protocol's body.
        document["components"]["schemas"]["Refusal"]["properties"]["reason"] = json!({
            "type": "string",
            "description": "The key of the description in the pages' catalogues, if it has one of its own.",
        });
        format!("{document:#}")
    }

    fn add(mut self, route: &str, handler: MethodRouter<Shared>, mut item: Value) -> Self {
        self.router = self.router.route(&format!("{}/{route}", self.base), handler);
        if let Some(name) = route.split_once("{*").and_then(|(_, it)| it.strip_suffix('}')) {
            item["parameters"] = json!([{"name": name, "in": "path", "required": true, "schema": {"type": "string"}}]);
        }
        self.paths.insert(format!("/{}", route.replace('*', "")), item);
        self
    }

    fn operation<Reply: ToSchema>(&mut self, summary: &str) -> Value {
        json!({
            "summary": summary,
            "security": Vec::from_iter(self.security.map(|scheme| json!({scheme: []}))),
            "responses": {
                "200": {"description": "Success", "content": self.content::<Reply>()},
                "default": {"description": "A refusal", "content": self.content::<Refusal>()},
            },
        })
    }

    fn content<T: ToSchema>(&mut self) -> Value {
        let Some(all) = &mut self.schemas else { return Value::Null };
        let mut schemas = vec![(T::name().into(), T::schema())];
        T::schemas(&mut schemas);
        all.extend(schemas.into_iter().map(|(name, schema)| (name, json!(schema))));
        json!({"application/json": {"schema": {"$ref": format!("#/components/schemas/{}", T::name())}}})
    }
}

/// Its `GET` changes something, which a `HEAD` must not.
pub(super) fn visited<T: 'static>(handler: impl Handler<T, Shared>) -> MethodRouter<Shared> {
    get(handler).head(wrong_method)
}
