//! `crosslogin develop`: the server that an adapter starts in development
//! (docs/adapter-contract.md, "Development").

use std::{io, net::Ipv4Addr, thread};

use crosslogin_protocol::{Origin, text::printable};
use tokio::sync::oneshot;

use crate::{
    flags::Serve,
    operate::{print, remark},
    serve,
};

pub(crate) async fn run(mut flags: Serve) -> anyhow::Result<()> {
    flags.applications.adapter = true;
    flags.listen = (Ipv4Addr::LOCALHOST, 0).into();
    let is_local = flags.public_url.parse().is_ok_and(|origin: Origin| origin.is_localhost());
    // Any other public URL is that of a tunnel, whose client runs on this machine.
    let proxies: &[&str] = if is_local { &["none"] } else { &["127.0.0.1", "::1"] };
    flags.operations.trusted_proxy.extend(proxies.iter().map(ToString::to_string));
    let advice = advice(&printable(&flags.public_url), is_local);
    serve::run_until(flags, |address| {
        remark(advice);
        print(address)?;
        Ok(input_closed())
    })
    .await
}

fn advice(public_url: &str, is_local: bool) -> String {
    let real_phone = match is_local {
        true => {
            "A phone cannot reach localhost. Open an https tunnel to this port,
                and start again with CROSSLOGIN_PUBLIC_URL=https://THE-TUNNEL."
        }
        false => "Scan the QR code with the phone's camera.",
    };
    format!(
        "
Crosslogin is running for development. Open your login page at {public_url}.
  No phone:     Press \"Copy link\" under the QR code, and open the link in a private
                window, which plays the phone.
  A real phone: {real_phone}
"
    )
}

/// Ends when standard input is closed, so that the server stops however its parent process ends.
fn input_closed() -> impl Future<Output = ()> {
    let (sender, closed) = oneshot::channel::<()>();
    // A task would keep the runtime from shutting down after a signal.
    thread::spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        drop(sender);
    });
    async { drop(closed.await) }
}
