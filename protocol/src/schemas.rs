//! The OpenAPI schemas of the values that travel as plain strings.

use utoipa::{
    PartialSchema, ToSchema,
    openapi::{ObjectBuilder, RefOr, Schema, Type},
};

macro_rules! strings {
    ($($name:ident $pattern:literal)*) => {$(
        impl PartialSchema for crate::$name {
            fn schema() -> RefOr<Schema> {
                ObjectBuilder::new().schema_type(Type::String).pattern(Some($pattern)).into()
            }
        }

        impl ToSchema for crate::$name {}
    )*};
}

strings! {
    SessionId     "^[A-Za-z0-9_-]{43}$"
    ClaimToken    "^[A-Za-z0-9_-]{43}$"
    TokenHash     "^[A-Za-z0-9_-]{43}$"
    ApproveToken  "."
    FinalizeToken "."
    SessionToken  "."
    Digits        "^[0-9]{2}$"
    Address       "^/"
}
