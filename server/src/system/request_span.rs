//! The tracing span of a request, by which a line in the log names its route.
//!
//! The span holds only the HTTP method and the route's pattern. A path or a query can hold a secret.

use std::task::{Context, Poll};

use axum::extract::{MatchedPath, Request};
use tower::Service;
use tracing::{Instrument, Span, instrument::Instrumented};

const METHODS: [&str; 7] = ["GET", "POST", "HEAD", "OPTIONS", "PUT", "PATCH", "DELETE"];

/// Runs a route's service in a span. A task that a handler spawns needs `in_current_span`.
#[derive(Clone)]
pub(crate) struct InRequestSpan<S>(pub(crate) S);

impl<S: Service<Request>> Service<Request> for InRequestSpan<S> {
    type Response = S::Response;
    type Error = S::Error;
    type Future = Instrumented<S::Future>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        // A client can send any text as its method.
        let method = METHODS.into_iter().find(|known| request.method() == known).unwrap_or("other");
        let route = request.extensions().get::<MatchedPath>().map(MatchedPath::as_str);
        // At the highest level, so that a log of errors alone still has the span.
        let span = tracing::error_span!("request", method, route);
        self.0.call(request).instrument(span)
    }
}

/// Runs `log` outside the request's span, for audit lines, whose form programs rely on.
///
/// `parent: None` is not enough: the JSON formatter adds the current span to such an event too.
pub(crate) fn outside(log: impl FnOnce()) {
    let span = Span::current();
    if span.metadata().is_none_or(|metadata| metadata.target() != module_path!()) {
        return log();
    }
    span.with_subscriber(|(id, subscriber)| subscriber.exit(id));
    log();
    span.with_subscriber(|(id, subscriber)| subscriber.enter(id));
}
