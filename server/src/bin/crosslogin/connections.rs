//! Accepts connections, with the limits and timeouts that `axum::serve` does not offer.

use std::{
    io,
    net::{IpAddr, SocketAddr},
    pin::pin,
    time::Duration,
};

use axum::{Router, extract::ConnectInfo, http::Request, serve::Listener};
use hyper::{body::Incoming, server::conn::http1, service::service_fn};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    server::graceful::GracefulShutdown,
};
use tokio::net::{TcpListener, TcpSocket};
use tokio_io_timeout::TimeoutStream;
use tower::ServiceExt;

const MAX_HEADER_BYTES: usize = 32 * 1024;
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(5);

pub(crate) fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    // The backlog is large because every long-polling browser reconnects at once after a restart.
    socket.listen(4096)
}

/// Serves `app` until `stop` completes, and then shuts down gracefully.
///
/// `admit` returns a new connection's idle timeout and a permit, which is held until the connection
/// closes. It returns `None` to refuse the connection.
pub(crate) async fn serve<Permit: Send + 'static>(
    mut listener: TcpListener,
    app: Router,
    admit: impl Fn(IpAddr) -> Option<(Duration, Permit)>,
    stop: impl Future<Output = ()>,
) {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).max_buf_size(MAX_HEADER_BYTES);
    // This builds each route once. Without it, axum builds the route again for every request.
    let app: Router = app.with_state(());

    let open = GracefulShutdown::new();
    let mut stop = pin!(stop);
    loop {
        let (stream, address) = tokio::select! {
            accepted = Listener::accept(&mut listener) => accepted,
            () = &mut stop => break,
        };
        // A refused connection is closed at once. Clients treat that as a network error, and retry.
        let Some((idle_timeout, permit)) = admit(address.ip()) else { continue };
        let _ = stream.set_nodelay(true);
        let app = app.clone();
        let service = service_fn(move |mut request: Request<Incoming>| {
            // This moves the permit into the service, which lives as long as the connection.
            let _permit = &permit;
            request.extensions_mut().insert(ConnectInfo(address));
            app.clone().oneshot(request)
        });
        http.header_read_timeout(idle_timeout);
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(idle_timeout));
        tokio::spawn(open.watch(http.serve_connection(TokioIo::new(Box::pin(stream)), service)));
    }
    drop(listener);
    let _ = tokio::time::timeout(SHUTDOWN_TIMEOUT, open.shutdown()).await;
}
