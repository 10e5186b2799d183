//! The replies of `login`, `register` and `signin`, the routes that run a method's steps.

use std::borrow::Cow;

use crosslogin_protocol::{
    Address, SameOriginPath,
    confirmation::Confirmation,
    message::{Account, Authenticated, LoginReply},
    well_known::Paths,
};
use serde::Serialize;
use serde_json::Value;
use utoipa::{
    PartialSchema, ToSchema,
    openapi::{OneOfBuilder, Ref, RefOr, Schema},
};

use super::Progress;
use crate::{error::Error, flow::LinkEnding};

/// The route's own reply `T`, or the reply of a method that expects another step.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum OrStep<T> {
    Own(T),
    Step(Value),
}

impl<T: ToSchema> PartialSchema for OrStep<T> {
    fn schema() -> RefOr<Schema> {
        let replies = OneOfBuilder::new()
            .item(Ref::from_schema_name(T::name()))
            .item(Ref::from_schema_name(MethodStep::name()));
        Schema::OneOf(replies.build()).into()
    }
}

impl<T: ToSchema> ToSchema for OrStep<T> {
    fn name() -> Cow<'static, str> {
        format!("{}OrStep", T::name()).into()
    }

    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        schemas.push((T::name().into(), T::schema()));
        schemas.push((MethodStep::name().into(), MethodStep::schema()));
        T::schemas(schemas);
        MethodStep::schemas(schemas);
    }
}

/// The reply of a built-in method that expects another step. A service's own method may send any
/// other JSON.
#[derive(Serialize, ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum MethodStep {
    /// From the passkey and joint methods.
    Challenge {
        /// An opaque value to send back with the next step.
        state: String,
        /// From the passkey method.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        options: Option<PasskeyOptions>,
        /// The account's name, in a sign-up with the joint method.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        name: Option<String>,
    },
    /// From the WebIdentity method, whose key is in the response's headers.
    Key { account: Account },
    /// From the redirect and upstream methods.
    Redirect {
        /// Where the app must navigate: a path from `redirect`, and the provider's URL from `upstream`.
        location: String,
    },
}

impl MethodStep {
    pub(crate) fn into_progress(self) -> Result<Progress, Error> {
        Ok(Progress::Continue(serde_json::to_value(self)?))
    }
}

/// The argument of `navigator.credentials.create` or `navigator.credentials.get`.
#[derive(Serialize, ToSchema)]
pub(crate) struct PasskeyOptions {
    /// WebAuthn's `PublicKeyCredentialCreationOptionsJSON` or `PublicKeyCredentialRequestOptionsJSON`.
    #[serde(rename = "publicKey")]
    #[schema(value_type = HashMap<String, Value>)]
    pub(super) public_key: Value,
}

#[derive(Serialize, ToSchema)]
pub(crate) struct AppLoginReply {
    #[serde(flatten)]
    pub(super) reply: LoginReply,
    /// With `methods`: the registered name of the application that the request names.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub(super) application: Option<String>,
    /// With `methods`: the name of the upstream provider, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub(super) upstream: Option<String>,
    /// With `methods`: the action that this login is to confirm. The login then yields no session.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub(super) confirmation: Option<Confirmation>,
    /// With `methods`: why the login link can no longer be used, if the server knows that.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub(super) ended: Option<LinkEnding>,
    /// Behind an adapter, after a request with `enrol_browser`: the path of the verification URL.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false, value_type = Option<String>)]
    pub(super) address: Option<SameOriginPath>,
}

impl From<LoginReply> for AppLoginReply {
    fn from(reply: LoginReply) -> Self {
        Self {
            reply,
            application: None,
            upstream: None,
            confirmation: None,
            ended: None,
            address: None,
        }
    }
}

#[derive(Serialize, ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum RegisterReply {
    Registered {
        account: Account,
    },
    /// The reply to a request that has a `session_id`.
    Authenticated(Authenticated),
}

#[derive(Serialize, ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum SignInReply {
    /// The reply to a request that names no method.
    Methods {
        methods: Vec<String>,
        /// The service's name.
        name: String,
        /// Whether anybody may make an account, under a name of their choice.
        open_signup: bool,
        /// Whether the service sends mail.
        mail: bool,
        /// Whether an emailed link may make an account.
        mail_signup: bool,
        /// Where a browser goes after logging in.
        landing: Address,
        paths: Box<LoginPaths>,
        /// The registered name of the application that the request names.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        application: Option<String>,
        /// With `application`: the value of the browser API's option `application`.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        sealed_request: Option<String>,
        /// The name of the upstream provider, if there is one.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        upstream: Option<String>,
    },
    Finalized {
        account: Account,
    },
    /// The reply to a request that has `enrol_app`.
    Enrolled {
        pairing_token: String,
    },
}

/// The four paths of a cross-device login.
#[derive(Serialize, ToSchema)]
pub(crate) struct LoginPaths {
    login: String,
    claim: String,
    approve: String,
    finalize: String,
}

impl From<Paths> for LoginPaths {
    fn from(paths: Paths) -> Self {
        Self {
            login: paths.login.to_string(),
            claim: paths.claim.to_string(),
            approve: paths.approve.to_string(),
            finalize: paths.finalize.to_string(),
        }
    }
}
