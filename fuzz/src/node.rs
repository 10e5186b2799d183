//! Calls to the JavaScript implementation, which runs in one Node process for each thread.

use std::{
    cell::RefCell,
    io::{BufRead, BufReader, Write},
    process::{Child, ChildStdout, Command, Stdio},
};

use serde_json::{Value, json};

thread_local! {
    static NODE: RefCell<Node> = RefCell::new(Node::start());
}

/// Calls the function of this name in `js/main.js`.
pub(crate) fn ask(function: &str, argument: Value) -> Value {
    let mut line = String::new();
    NODE.with_borrow_mut(|Node { process, output }| {
        let request = format!("{}\n", json!([function, argument]));
        process.stdin.as_mut().unwrap().write_all(request.as_bytes()).unwrap();
        output.read_line(&mut line).unwrap();
    });
    serde_json::from_str(&line).unwrap_or_else(|_| panic!("{function} failed on {argument}"))
}

struct Node {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Node {
    fn start() -> Self {
        let mut command = Command::new("node");
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/js/main.js"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().expect("Node.js is on the PATH");
        Self { output: BufReader::new(process.stdout.take().unwrap()), process }
    }
}

impl Drop for Node {
    /// `wait` closes the process's standard input, which makes the process exit.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}
