// The release's server and commands, on a scratch database, for the scripts that fill it.

import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { Program } from "../../browser/support/programs.js";

/** @typedef {Record<string, any>} Json */
/** @typedef {{ status: number, body: Json, location: URL, cookies: string[] }} Reply */

export const PASSWORD = "correct horse battery staple";
export const ORIGIN = "http://localhost:18080";
export const API_KEY = "an-api-key-for-these-fixtures-alone";

export const work = mkdtempSync(join(tmpdir(), "crosslogin-"));
export const sqlite = `sqlite://${work}/database.sqlite`;
writeFileSync(join(work, "master"), "a master secret for these fixtures alone");

/** @type {(name: string, ...words: string[]) => Program} */
export const run = (name, ...words) => new Program(work, name, ...words);

/** @type {(vault: string, ...words: string[]) => Program} */
export const app = (vault, ...words) =>
  run("app-sim", "--vault", join(work, vault), "--yes", ...words);

/**
 * Starts the server.
 * @param {string} database
 * @param {string[]} moreFlags
 * @returns {Promise<Program>}
 */
export async function serve(database, ...moreFlags) {
  const flags = `--public-url ${ORIGIN} --listen 127.0.0.1:18080 --database ${database} --signup open
    --methods passkey,password,webidentity,joint --master-secret-file ${work}/master --mail-dir ${work}/mail
    --oidc --api-key ${API_KEY}`;
  const program = run("crosslogin", "serve", ...flags.split(/\s+/), ...moreFlags);
  process.on("exit", () => program.child.kill());
  await program.says(/listening/);
  return program;
}

/**
 * Runs a `crosslogin` command on the SQLite database, and returns its output.
 * @param {string} line
 * @returns {Promise<string>}
 */
export async function command(line) {
  const program = run("crosslogin", ...line.split(" "), "--database", sqlite);
  await program.exits(0);
  return program.output;
}

/**
 * Returns the invitation code for a new account, or for the recovery of an existing account.
 * @param {string} name
 * @returns {Promise<string>}
 */
export async function invite(name) {
  return (await run("crosslogin", "invite", name, "--database", sqlite).says(/#code=(\S+)/))[1];
}

/**
 * Sends a GET, or a POST if there is a body. It follows no redirect.
 * @param {string} route
 * @param {Json | URLSearchParams} [body]
 * @param {Record<string, string>} [headers]
 * @returns {Promise<Reply>}
 */
export async function send(route, body, headers = {}) {
  const isJson = body && !(body instanceof URLSearchParams);
  const reply = await fetch(`http://127.0.0.1:18080/crosslogin/${route}`, {
    method: body ? "POST" : "GET",
    headers: {
      connection: "close",
      ...(isJson && { "content-type": "application/json" }),
      ...headers,
    },
    body: isJson ? JSON.stringify(body) : body,
    redirect: "manual",
  });
  return {
    status: reply.status,
    body: await reply.json().catch(() => ({})),
    location: new URL(reply.headers.get("location") ?? "/", ORIGIN),
    cookies: reply.headers.getSetCookie().map((line) => line.split(";")[0]),
  };
}

/**
 * Sends a POST that must succeed, and returns the reply's body.
 * @param {string} route
 * @param {Json | URLSearchParams} body
 * @param {string} [cookie]
 * @returns {Promise<Json>}
 */
export async function post(route, body, cookie = "") {
  const reply = await send(route, body, { cookie });
  expect(reply.status, `${route}: ${JSON.stringify(reply.body)}`).toBe(200);
  return reply.body;
}

/** @type {(name: string) => Json} */
export const byPassword = (name) => ({ method: "password", name, password: PASSWORD });

/**
 * Makes a same-device login. Returns the session's cookie and the remembered browser's cookie.
 * @param {string} name
 * @param {string} [cookie]
 * @returns {Promise<string[]>}
 */
export async function signIn(name, cookie = "") {
  const reply = await send("signin", byPassword(name), { cookie });
  expect(reply.status).toBe(200);
  return reply.cookies;
}

/**
 * Returns a new login link's id, and the token with which its browser claims the login.
 * @returns {Promise<{ session_id: string, claim_token: string }>}
 */
export async function newLoginLink() {
  const secret = crypto.getRandomValues(new Uint8Array(32));
  const hash = await crypto.subtle.digest("SHA-256", secret);
  return {
    session_id: Buffer.from(hash).toString("base64url"),
    claim_token: Buffer.from(secret).toString("base64url"),
  };
}

/**
 * Takes a cross-device login as far as the claim, and returns what the two devices hold.
 * @param {string} name
 * @returns {Promise<Json>}
 */
export async function claimedLogin(name) {
  const { session_id, claim_token } = await newLoginLink();
  const { approve_token } = await post("login", { session_id, ...byPassword(name) });
  const { digits, finalize_token } = await post("claim", { session_id, claim_token });
  return { session_id, approve_token, digits, finalize_token };
}

/**
 * Waits for a message to this email address, and returns the URL in the message.
 * @param {string} email
 * @returns {Promise<string>}
 */
export async function mailedUrl(email) {
  const folder = join(work, "mail");
  const find = () =>
    readdirSync(folder)
      .filter((name) => name.endsWith(".eml"))
      .map((name) => readFileSync(join(folder, name), "utf8"))
      .filter((message) => message.includes(email))
      .map((message) => message.match(/http\S+#code=\S+/)?.[0])
      .find(Boolean);
  await expect.poll(find).toBeTruthy();
  return find();
}

/**
 * Gives the session's account a verified email address.
 * @param {string} session
 * @param {string} email
 * @returns {Promise<void>}
 */
export async function verifyEmail(session, email) {
  await post("account", { action: "set_email", email }, session);
  const code = (await mailedUrl(email)).split("#code=")[1];
  await post("account", { action: "prove_email", code }, session);
}
