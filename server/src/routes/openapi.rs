//! Builds the OpenAPI document. A running server never does so, and spends no memory on it.

use std::collections::BTreeSet;

use crosslogin_protocol::Refusal;
use serde_json::{Map, Value, json};
use utoipa::ToSchema;

use crate::{error::Reason, oidc::OAuthError};

type Schemas = Map<String, Value>;
/// Describes a body, and adds the schemas that it names.
type Content = fn(&mut Schemas) -> Value;

pub(super) struct Entry {
    /// The path relative to the base path, or to the origin if it starts with a slash.
    pub(super) route: &'static str,
    pub(super) summary: &'static str,
    pub(super) security: Option<&'static str>,
    pub(super) shape: Shape,
}

pub(super) enum Shape {
    Post { request: Content, reply: Content },
    Get { reply: Content },
    Text,
    ForwardAuth,
    OAuth { verbs: Verbs, reply: Content },
    Standard { verbs: Verbs },
    Visit,
}

/// The HTTP methods that an OAuth endpoint takes.
#[derive(Clone, Copy)]
pub(super) enum Verbs {
    Get,
    Post,
    Both,
}

impl Verbs {
    /// Returns a path item that has `operation` under each method.
    fn path_item(self, operation: &Value) -> Value {
        let names: &[&str] = match self {
            Self::Get => &["get"],
            Self::Post => &["post"],
            Self::Both => &["get", "post"],
        };
        names.iter().map(|name| (*name, operation.clone())).collect()
    }
}

pub(super) fn document(entries: &[Entry]) -> String {
    let mut schemas = Schemas::new();
    let paths = Map::from_iter(entries.iter().map(|entry| entry.path(&mut schemas)));
    // The server adds two fields to the protocol's error body.
    schemas["Refusal"]["properties"]["reason"] = json!({
        "type": "string",
        "enum": BTreeSet::from_iter(Reason::KEYS),
        "description": "The key of the error's message in the catalogues, if it is not the error code's standard message.",
    });
    schemas["Refusal"]["properties"]["application"] = json!({
        "type": "string",
        "description": "At `device`: the name of the application whose device cannot be approved.",
    });
    // utoipa misses the `rename` attributes that the protocol's macro writes, and lists Rust names.
    for code in schemas["ErrorCode"]["enum"].as_array_mut().into_iter().flatten() {
        *code = snake_case(code.as_str().unwrap_or_default()).into();
    }
    let bearer = |what| json!({"type": "http", "scheme": "bearer", "description": what});
    let document = json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Crosslogin",
            "version": env!("CARGO_PKG_VERSION"),
            "license": {"name": env!("CARGO_PKG_LICENSE"), "identifier": env!("CARGO_PKG_LICENSE")},
        },
        "servers": [{"url": "/crosslogin", "description": "Or the path of the public URL"}],
        "paths": paths,
        "components": {
            "schemas": schemas,
            "securitySchemes": {
                "api_key": bearer("The key of the private API"),
                "session": bearer("A session token. The session cookie is also accepted"),
            },
        },
    });
    format!("{document:#}")
}

pub(super) fn content<T: ToSchema>(all: &mut Schemas) -> Value {
    let mut schemas = vec![(T::name().into(), T::schema())];
    T::schemas(&mut schemas);
    all.extend(schemas.into_iter().map(|(name, schema)| (name, json!(schema))));
    json!({"application/json": {"schema": {"$ref": format!("#/components/schemas/{}", T::name())}}})
}

impl Entry {
    fn path(&self, schemas: &mut Schemas) -> (String, Value) {
        let untyped = |reply| json!({"summary": self.summary, "responses": {"default": {"description": reply}}});
        let mut item = match self.shape {
            Shape::Post { request, reply } => {
                let mut operation = self.operation::<Refusal>(success(reply(schemas)), schemas);
                operation["requestBody"] = json!({"required": true, "content": request(schemas)});
                json!({"post": operation})
            }
            Shape::Get { reply } => {
                json!({"get": self.operation::<Refusal>(success(reply(schemas)), schemas)})
            }
            Shape::Text => {
                let mut operation = untyped("No content, or an error");
                let content = json!({"text/plain": {"schema": {"type": "string"}}});
                operation["requestBody"] = json!({"required": true, "content": content});
                json!({"post": operation})
            }
            Shape::ForwardAuth => {
                let passed = json!({"description": "Let the request through"});
                json!({"get": self.operation::<Refusal>(passed, schemas)})
            }
            Shape::OAuth { verbs, reply } => {
                verbs.path_item(&self.operation::<OAuthError>(success(reply(schemas)), schemas))
            }
            Shape::Standard { verbs } => verbs.path_item(&untyped("A redirect, or a page")),
            Shape::Visit => json!({"get": untyped("A redirect, or a page")}),
        };
        if let Some(name) = self.route.split_once('{').and_then(|(_, rest)| rest.strip_suffix('}'))
        {
            let name = name.trim_start_matches('*');
            item["parameters"] = json!([{"name": name, "in": "path", "required": true, "schema": {"type": "string"}}]);
        }
        if self.route.starts_with('/') {
            item["servers"] = json!([{"url": "/"}]);
            return (self.route.into(), item);
        }
        (format!("/{}", self.route.replace('*', "")), item)
    }

    fn operation<Failure: ToSchema>(&self, success: Value, schemas: &mut Schemas) -> Value {
        json!({
            "summary": self.summary,
            "security": Vec::from_iter(self.security.map(|scheme| json!({scheme: []}))),
            "responses": {
                "200": success,
                "default": {"description": "An error", "content": content::<Failure>(schemas)},
            },
        })
    }
}

fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

fn success(content: Value) -> Value {
    json!({"description": "Success", "content": content})
}
