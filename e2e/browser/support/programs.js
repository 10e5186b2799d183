// The project's own programs, run as a person would run them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join, resolve } from "node:path";

import { expect } from "@playwright/test";

export const root = resolve(import.meta.dirname, "../../..");
export const programs = resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug");

export class Program {
  output = "";

  constructor(folder, name, ...parameters) {
    // A test that terminates TLS leaves its certificate in the folder, for programs to trust.
    const certificate = join(folder, "cert.pem");
    const env = { ...process.env, ...(existsSync(certificate) && { SSL_CERT_FILE: certificate }) };
    this.child = spawn(resolve(programs, name), parameters, { cwd: root, env });
    this.child.stdout.on("data", (text) => (this.output += text));
    this.child.stderr.on("data", (text) => (this.output += text));
    this.closed = once(this.child, "close");
  }

  async says(pattern) {
    await expect.poll(() => this.output, { intervals: [20] }).toMatch(pattern);
    return this.output.match(pattern);
  }

  type(line) {
    this.child.stdin.write(`${line}\n`);
  }

  async exits(status) {
    expect((await this.closed)[0], this.output).toBe(status);
  }

  async shutDown() {
    this.child.kill();
    await this.exits(0);
  }

  async stop() {
    this.child.kill("SIGKILL");
    await this.closed;
  }
}

/** Returns a function that runs a command on the database in `folder` and returns its output. */
export function operatorIn(folder, run) {
  return async (...words) => {
    const command = run("crosslogin", ...words, `--database=sqlite://${folder}/db`);
    await command.exits(0);
    return command.output;
  };
}

/**
 * Returns a port for a program to listen on. The port is left in TIME_WAIT, so that for a minute
 * the kernel gives the port to no other test, while a listener with `SO_REUSEADDR` can take it.
 */
export async function freePort() {
  // The side that closes first keeps the TIME_WAIT.
  const server = createServer((socket) => socket.end()).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(connect(port, "127.0.0.1").resume(), "close");
  await new Promise((resolve) => server.close(resolve));
  return port;
}
