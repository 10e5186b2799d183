//! A TCP proxy whose open connections can go silent, as when a firewall forgets them.

use std::{
    future::pending,
    sync::{Arc, Mutex},
};

use tokio::{
    io::{self, AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    sync::watch,
};

use super::until;

#[derive(Clone)]
pub(crate) struct Relay {
    pub(crate) port: u16,
    silence: watch::Sender<()>,
    triggers: Arc<Mutex<Vec<&'static str>>>,
}

impl Relay {
    pub(crate) async fn to(target: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let port = listener.local_addr().unwrap().port();
        let relay = Self { port, silence: Default::default(), triggers: Arc::default() };
        let carrier = relay.clone();
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                let server = TcpStream::connect(("127.0.0.1", target)).await.unwrap();
                [&client, &server].iter().for_each(|stream| stream.set_nodelay(true).unwrap());
                tokio::spawn(carrier.clone().carry(client, server));
            }
        });
        relay
    }

    /// Open connections stay open but carry nothing more. New connections work.
    pub(crate) fn silence(&self) {
        self.silence.send_replace(());
    }

    /// The next connection that would carry these words goes silent before it does.
    pub(crate) fn silence_at(&self, words: &'static str) {
        self.triggers.lock().unwrap().push(words);
    }

    pub(crate) async fn until_silenced(&self) {
        until("silence", async || self.triggers.lock().unwrap().is_empty()).await;
    }

    async fn carry(self, mut client: TcpStream, mut server: TcpStream) {
        let (mut requests, mut to_client) = client.split();
        let (mut responses, mut to_server) = server.split();
        let mut silenced = self.silence.subscribe();
        let until_triggered = async {
            let mut bytes = vec![0; 16 * 1024];
            loop {
                let count = requests.read(&mut bytes).await.ok().filter(|count| *count > 0)?;
                if self.is_trigger(&String::from_utf8_lossy(&bytes[..count])) {
                    return Some(());
                }
                to_server.write_all(&bytes[..count]).await.ok()?;
            }
        };
        let is_silent = tokio::select! {
            triggered = until_triggered => triggered.is_some(),
            _ = io::copy(&mut responses, &mut to_client) => false,
            _ = silenced.changed() => true,
        };
        if is_silent {
            pending().await
        }
    }

    fn is_trigger(&self, text: &str) -> bool {
        let mut triggers = self.triggers.lock().unwrap();
        triggers
            .iter()
            .position(|trigger| text.contains(trigger))
            .map(|at| triggers.remove(at))
            .is_some()
    }
}
