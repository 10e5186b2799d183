//! A mail server that answers as a test tells it to. It offers no SMTPUTF8.

use std::{
    future::pending,
    sync::{Arc, Mutex},
};

use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
    time::timeout,
};

use super::scaled_seconds;

#[derive(Clone)]
pub(crate) struct Smtp {
    pub(crate) url: String,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    faults: Vec<(&'static str, &'static str)>,
    commands: Vec<String>,
    mails: Vec<String>,
}

impl Smtp {
    pub(crate) const GREETING: &str = "(greeting)";
    pub(crate) const CONTENT: &str = "(content)";
    pub(crate) const SILENCE: &str = "";
    pub(crate) const HANG_UP: &str = "(hang up)";
    pub(crate) const LATE_GREETING: &str = "220 after 16 seconds";

    pub(crate) async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("smtp://{}", listener.local_addr().unwrap());
        let smtp = Self { url, state: Arc::default() };
        let server = smtp.clone();
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(server.clone().converse(BufReader::new(stream)));
            }
        });
        smtp
    }

    /// Answers the next command that starts with `command` with `reply`. `LINK` in the reply
    /// stands for the link in the message.
    pub(crate) fn fail_once(&self, command: &'static str, reply: &'static str) {
        self.state.lock().unwrap().faults.push((command, reply));
    }

    pub(crate) fn commands(&self, start: &str) -> Vec<String> {
        let commands = &self.state.lock().unwrap().commands;
        commands.iter().filter(|command| command.starts_with(start)).cloned().collect()
    }

    pub(crate) fn mails(&self) -> Vec<String> {
        self.state.lock().unwrap().mails.clone()
    }

    async fn converse(self, mut stream: BufReader<TcpStream>) -> Option<()> {
        let mut command = Self::GREETING.to_owned();
        let mut mail = String::new();
        loop {
            let reply = self.answer(&command, &mail);
            match &*reply {
                Self::SILENCE => pending().await,
                Self::HANG_UP => return None,
                Self::LATE_GREETING => drop(timeout(scaled_seconds(16), pending::<()>()).await),
                _ => {}
            }
            stream.write_all(format!("{reply}\r\n").as_bytes()).await.ok()?;
            command.clear();
            if reply.starts_with("354") {
                while !mail.ends_with("\r\n.\r\n") {
                    stream.read_line(&mut mail).await.ok().filter(|length| *length > 0)?;
                }
                command = Self::CONTENT.into();
            } else {
                stream.read_line(&mut command).await.ok().filter(|length| *length > 0)?;
            }
        }
    }

    fn answer(&self, command: &str, mail: &str) -> String {
        let mut state = self.state.lock().unwrap();
        state.commands.push(command.trim_end().into());
        if let Some(at) = state.faults.iter().position(|(start, _)| command.starts_with(start)) {
            let link = mail.lines().find(|line| line.contains("#code="));
            return state.faults.remove(at).1.replace("LINK", link.unwrap_or_default());
        }
        state.mails.extend((command == Self::CONTENT).then(|| mail.into()));
        match command.split([' ', '\r']).next().unwrap() {
            Self::GREETING => "220 relay",
            "EHLO" => "250-relay\r\n250 AUTH PLAIN",
            "AUTH" => "235 in",
            "DATA" => "354 go on",
            _ => "250 ok",
        }
        .into()
    }
}
