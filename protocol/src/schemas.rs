//! The OpenAPI schemas of the types that are serialised as plain strings.

use utoipa::{
    PartialSchema, ToSchema,
    openapi::{ObjectBuilder, RefOr, Schema, Type},
};

use crate::{pairing::Proof, *};

macro_rules! strings {
    ($($name:ident $pattern:literal)*) => {$(
        impl PartialSchema for $name {
            fn schema() -> RefOr<Schema> {
                ObjectBuilder::new().schema_type(Type::String).pattern(Some($pattern)).into()
            }
        }

        impl ToSchema for $name {}
    )*};
}

strings! {
    SessionId     "^[A-Za-z0-9_-]{43}$"
    ClaimToken    "^[A-Za-z0-9_-]{43}$"
    TokenHash     "^[A-Za-z0-9_-]{43}$"
    ApproveToken  "."
    FinalizeToken "."
    SessionToken  "."
    RemoteLogoutToken "."
    Proof         "^[A-Za-z0-9_-]{43}$"
    Digits        "^[0-9]{2}$"
    Address       "^/"
}
