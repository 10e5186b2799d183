//! Lets the compiler check that a handler replies with the type that its route documents.

use axum::{Json, handler::Handler};

use crate::routes::parts::Shared;

/// A response whose body, on success, is `Body` as JSON.
pub(super) trait JsonResponse {
    type Body;
}

impl<T> JsonResponse for Json<T> {
    type Body = T;
}

impl<R: JsonResponse, E> JsonResponse for Result<R, E> {
    type Body = R::Body;
}

impl<Headers, R: JsonResponse> JsonResponse for (Headers, R) {
    type Body = R::Body;
}

/// A handler that replies with `Reply`. `T` is axum's tuple of a marker and the extractors.
pub(super) trait JsonHandler<T, Reply>: Handler<T, Shared> {}

macro_rules! json_handlers {
    ($(($($extractor:ident)*))*) => {$(
        impl<Function, Output, Reply, Marker, $($extractor),*> JsonHandler<(Marker, $($extractor,)*), Reply>
            for Function
        where
            Function: Handler<(Marker, $($extractor,)*), Shared>
                + FnOnce($($extractor),*) -> Output,
            Output: Future<Output: JsonResponse<Body = Reply>>,
        {
        }
    )*};
}

json_handlers! {
    () (A) (A B) (A B C) (A B C D) (A B C D E) (A B C D E F) (A B C D E F G)
}
