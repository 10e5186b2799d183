//! An account holder who logs in with a name and a password.

use async_trait::async_trait;
use serde_json::{Value, json};

use crate::{Holder, Service, merged};

/// The request fields that log the account holder in.
pub struct Password(Value);

impl Password {
    pub async fn sign_up(service: &Service, name: &str, password: &str) -> Self {
        let fields = json!({"method": "password", "name": name, "password": password});
        service.post("register", fields.clone()).await.is("200 registered");
        Self(fields)
    }
}

#[async_trait]
impl Holder for Password {
    async fn assertion(&self, _: &Service, session_id: &str) -> Value {
        merged(self.0.clone(), json!({"session_id": session_id}))
    }
}
