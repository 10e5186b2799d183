//! `crosslogin healthcheck`, for a container image that has no shell and no curl.

use std::{
    io::{self, Write},
    net::{Ipv4Addr, SocketAddr, TcpStream},
    time::Duration,
};

use anyhow::{Context, ensure};
use clap::Args;
use serde_json::Value;
use url::Url;

use crate::flags::DEFAULT_LISTEN;

const TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Args)]
pub(crate) struct Flags {
    /// The IP address and port on which the server listens
    #[arg(long, env = "CROSSLOGIN_LISTEN", value_name = "IP:PORT", default_value = DEFAULT_LISTEN)]
    listen: SocketAddr,
    /// The server's public URL. It is needed only if it has a path
    #[arg(long, env = "CROSSLOGIN_PUBLIC_URL", value_name = "URL")]
    public_url: Option<Url>,
}

pub(crate) fn run(flags: &Flags) -> anyhow::Result<()> {
    let mut address = flags.listen;
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    let path = flags.public_url.as_ref().map(|url| url.path().trim_end_matches('/'));
    let base = path.filter(|path| !path.is_empty()).unwrap_or("/crosslogin");
    let ask = || {
        let mut stream = TcpStream::connect_timeout(&address, TIMEOUT)?;
        stream.set_read_timeout(Some(TIMEOUT))?;
        write!(
            stream,
            "GET {base}/readyz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"
        )?;
        io::read_to_string(stream)
    };
    let reply = ask().with_context(|| format!("no server answers at {address}"))?;
    let status = reply.lines().next().unwrap_or_default();
    let body = reply.split("\r\n\r\n").nth(1);
    let body: Value = serde_json::from_str(body.unwrap_or_default()).unwrap_or_default();
    let cause = body["error_description"].as_str().unwrap_or(status);
    ensure!(status.starts_with("HTTP/1.1 200"), "the server at {address} is not ready: {cause}");
    if body["mail"] == "stuck" {
        tracing::warn!("mail is stuck in the queue; `crosslogin doctor` may say why");
    }
    Ok(())
}
