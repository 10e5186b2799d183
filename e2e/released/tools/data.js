// Has a release's programs store one of everything, for later releases to open.
// From that release's checkout, once it is built: node data.js FOLDER

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { chromium, expect } from "@playwright/test";

import { chromiumOptions } from "../../browser/support/chromium.js";
import { Phone } from "../../browser/support/phone.js";
import { Program, root } from "../../browser/support/programs.js";

const PASSWORD = "correct horse battery staple";
const ORIGIN = "http://localhost:18080";
/** Names that a later release may not accept, or may tell apart. */
const ODD_NAMES = ["admin", "admin\u200b", "\u200b", "ann@straße.example"];

const [out, work] = [resolve(process.argv[2]), mkdtempSync(join(tmpdir(), "crosslogin-"))];
const sqlite = `sqlite://${work}/database.sqlite`;
const run = (...words) => new Program(work, ...words);
const app = (vault, ...words) => run("app-sim", "--vault", join(work, vault), "--yes", ...words);
const browser = (...words) => run("browser-sim", "--json", ...words);
const field = async (program, name) => (await program.says(RegExp(`"${name}":"(.+?)"`)))[1];
const keep = (name, value) => writeFileSync(join(out, name), `${JSON.stringify(value, null, 2)}\n`);

writeFileSync(join(work, "master"), "a master secret for these fixtures alone");
let server = await serve(sqlite);
const held = { origin: ORIGIN, odd_names: ODD_NAMES };
await signUpByEveryMethod();
for (const name of ODD_NAMES)
  await post("register", { method: "password", code: await invite(name), password: PASSWORD });
held.invitations = { new: await invite("Ivy"), recovery: await invite("passkey") };
held.session = await logIn();
await pairSimulators();
keep("pages.json", await pairPages());
held.sqlite = await beginLogin();
await server.stop();

await run("crosslogin", "export", join(out, "export.jsonl"), "--database", sqlite).exits(0);
const fold = "import sqlite3, sys; sqlite3.connect(sys.argv[1]).execute('PRAGMA wal_checkpoint')";
execFileSync("python3", ["-c", fold, join(work, "database.sqlite")]);
cpSync(join(work, "database.sqlite"), join(out, "database.sqlite"));
await dumpPostgres();
for (const file of ["phone/vault.json", "paired/vault.json", "laptop/profile.json"])
  cpSync(join(work, file), join(out, file));
keep("held.json", held);

async function serve(database) {
  const flags = `--public-url ${ORIGIN} --listen 127.0.0.1:18080 --database ${database} --signup open
    --methods passkey,password,webidentity,joint --master-secret-file ${work}/master --mail-dir ${work}/mail`;
  const program = run("crosslogin", "serve", ...flags.split(/\s+/));
  await program.says(/listening/);
  return program;
}

async function post(route, body) {
  const headers = { "content-type": "application/json", connection: "close" };
  const request = { method: "POST", headers, body: JSON.stringify(body) };
  const reply = await fetch(`http://127.0.0.1:18080/crosslogin/${route}`, request);
  expect(reply.status).toBe(200);
  return reply.json();
}

async function invite(name) {
  return (await run("crosslogin", "invite", name, "--database", sqlite).says(/#code=(\S+)/))[1];
}

/** Each account is named after its method, but for the joint one, which has an address. */
async function signUpByEveryMethod() {
  for (const method of ["passkey", "password", "webidentity"])
    await app("phone", "register", ORIGIN, "--name", method, "--method", method).exits(0);
  const joint = (...words) => app("phone", "--method", "joint", "register", ...words);
  await joint(ORIGIN, "--email", "joint@example.org").exits(0);
  const mails = () => readdirSync(join(work, "mail")).filter((name) => name.endsWith(".eml"));
  await expect.poll(mails).toHaveLength(1);
  const signUp = joint(readFileSync(join(work, "mail", mails()[0]), "utf8").match(/http\S+/)[0]);
  signUp.type(PASSWORD);
  await signUp.exits(0);
}

async function logIn() {
  const tab = browser("login", ORIGIN);
  const scan = app("phone", "scan", await field(tab, "link"), "--method", "passkey");
  scan.type(await field(tab, "digits"));
  await scan.exits(0);
  return field(tab, "cookie");
}

async function pairSimulators() {
  await app("paired", "register", ORIGIN, "--name", "paired").exits(0);
  const code = await field(browser("--profile", join(work, "laptop"), "pair"), "link");
  await app("paired", "pair", code).exits(0);
  await app("paired", "enrol", ORIGIN, "--require").exits(0);
}

async function pairPages() {
  const dist = join(root, "extension/dist");
  const args = [
    ...chromiumOptions.args,
    `--disable-extensions-except=${dist}`,
    `--load-extension=${dist}`,
  ];
  const options = { ...chromiumOptions, args };
  const desktop = await chromium.launchPersistentContext(join(work, "chromium"), options);
  const worker = desktop.serviceWorkers()[0] ?? (await desktop.waitForEvent("serviceworker"));
  const settings = await desktop.newPage();
  await settings.goto(new URL("settings.html", worker.url()).href);
  await settings.getByLabel("Site").fill(ORIGIN);
  await settings.getByRole("button", { name: "phone page" }).click();
  const code = await settings.getByRole("textbox", { name: "Pairing code" }).inputValue();

  const phone = await Phone.make(desktop.browser(), { baseURL: ORIGIN });
  await phone.register("Annabel");
  await phone.page.goto("/crosslogin/pair");
  await phone.page.getByLabel("Pairing code").fill(code);
  await phone.tap("Pair, with my passkey");
  await expect(phone.page.getByRole("status")).toContainText("Paired");
  await settings.getByRole("button", { name: "My phone has it" }).click();
  await expect(settings.getByRole("listitem")).toHaveCount(1);

  const { authenticatorId } = phone;
  const stored = {
    extension: await settings.evaluate(() => chrome.storage.local.get()),
    localStorage: await phone.page.evaluate(() => ({ ...localStorage })),
    passkey: (await phone.cdp.send("WebAuthn.getCredentials", { authenticatorId })).credentials[0],
  };
  await desktop.close();
  return stored;
}

/** Leaves it claimed, and gives what the two devices hold. */
async function beginLogin() {
  const secret = crypto.getRandomValues(new Uint8Array(32));
  const text = (bytes) => Buffer.from(bytes).toString("base64url");
  const [session_id, claim_token] = [await crypto.subtle.digest("SHA-256", secret), secret].map(
    text,
  );
  const fields = { session_id, method: "password", name: "admin", password: PASSWORD };
  const { approve_token } = await post("login", fields);
  const { digits, finalize_token } = await post("claim", { session_id, claim_token });
  return { approve_token, digits, finalize_token, at: Date.now() };
}

async function dumpPostgres() {
  const cluster = mkdtempSync(join(tmpdir(), "crosslogin-"));
  const order = (verb) => execFileSync(join(root, "scripts/postgres"), [verb, cluster]);
  const url = order("start").toString().trim();
  await run("crosslogin", "import", join(out, "export.jsonl"), "--database", url).exits(0);
  server = await serve(url);
  held.postgres = await beginLogin();
  await server.stop();
  const dump = execFileSync("pg_dump", ["--no-owner", "--inserts", url]).toString();
  // Without comments and psql's own commands, so that any client can run it.
  writeFileSync(join(out, "postgres.sql"), dump.replace(/^(--.*|\\.*)?\n/gm, ""));
  order("stop");
}
