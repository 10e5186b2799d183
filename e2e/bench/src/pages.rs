//! Measures the bytes sent to the browser, as the demo site compresses them.

use std::{net::SocketAddr, path::Path};

use crate::{
    process::{Server, built, free_port},
    table::{Figure, OURS, Table},
};

pub(crate) async fn measure(folder: &Path, table: &mut Table) {
    let port = free_port();
    let site = Server::start(
        built("../debug/demo-site"),
        &format!("--port {port} --data {}", folder.display()),
        port,
        folder,
    );
    for (figure, paths) in [
        (Figure::PhonePage, &["/crosslogin/login"][..]),
        (Figure::Dialog, &["/crosslogin/dialog", "/crosslogin/client.js"]),
        (Figure::Demo, &["/", "/spa/spa_bg.wasm"]),
    ] {
        table.note(figure, OURS, load(site.address, paths).await as f64 / 1000.0);
    }
}

/// Fetches the pages and everything that they load. Returns the total size after gzip.
pub(crate) async fn load(site: SocketAddr, paths: &[&str]) -> usize {
    let client = client();
    let get = async |url: &reqwest::Url, encoding| {
        let response =
            client.get(url.clone()).header("accept-encoding", encoding).send().await.unwrap();
        response.error_for_status().unwrap().bytes().await.unwrap()
    };
    let root = reqwest::Url::parse(&format!("http://{site}")).unwrap();
    let mut urls = Vec::from_iter(paths.iter().map(|path| root.join(path).unwrap()));
    let mut bytes = 0;
    let mut next = 0;
    while let Some(url) = urls.get(next).cloned() {
        bytes += get(&url, "gzip").await.len();
        for reference in references(&String::from_utf8_lossy(&get(&url, "identity").await)) {
            urls.extend(Some(url.join(reference).unwrap()).filter(|found| !urls.contains(found)));
        }
        next += 1;
    }
    bytes
}

pub(crate) fn client() -> reqwest::Client {
    reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap()
}

/// Returns the scripts and styles that a page or module loads. Type imports in comments do not
/// count.
fn references(text: &str) -> impl Iterator<Item = &str> {
    let loads = |line: &&str| {
        ["import ", "} from ", "<script", "<link"]
            .iter()
            .any(|prefix| line.trim_start().starts_with(prefix))
    };
    let quoted = text.lines().filter(loads).flat_map(|line| line.split('"'));
    quoted.filter(|path| path.ends_with(".js") || path.ends_with(".css"))
}
