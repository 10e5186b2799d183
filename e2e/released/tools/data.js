// Makes a release's programs store every kind of record, for later releases to open.
// Run it in that release's built checkout: node data.js FOLDER

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { chromium, expect } from "@playwright/test";

import { chromiumOptions } from "../../browser/support/chromium.js";
import { Phone } from "../../browser/support/phone.js";
import { root } from "../../browser/support/programs.js";
import { storeApplications } from "./applications.js";
import { causeEvents, failRelayProtection } from "./events.js";
import {
  ORIGIN,
  PASSWORD,
  app,
  claimedLogin,
  command,
  invite,
  mailedUrl,
  post,
  run,
  serve,
  sqlite,
  work,
} from "./site.js";

/** Release 0.1.0 accepted these names. Later releases refuse some as look-alikes, but keep them. */
const INHERITED_NAMES = ["admin", "admin\u200b", "\u200b", "ann@straße.example"];
/** Names that a later release may refuse, or may compare differently. */
const ODD_NAMES = ["Zoë 100%", "İpek", "مريم"];

const out = resolve(process.argv[2]);
const browser = (...words) => run("browser-sim", "--json", ...words);
const field = async (program, name) => (await program.says(RegExp(`"${name}":"(.+?)"`)))[1];
const keep = (name, value) => writeFileSync(join(out, name), `${JSON.stringify(value, null, 2)}\n`);

await importInheritedAccounts();
let server = await serve(sqlite);
const held = { origin: ORIGIN, odd_names: [...INHERITED_NAMES, ...ODD_NAMES] };
await signUpByEveryMethod();
for (const name of ODD_NAMES)
  await post("register", { method: "password", code: await invite(name), password: PASSWORD });
held.applications = await storeApplications();
await causeEvents(held.applications.session);
await server.stop();
server = await serve(sqlite, "--guard", "required");
await failRelayProtection();
await server.stop();

server = await serve(sqlite);
held.invitations = { new: await invite("Ivy"), recovery: await invite("passkey") };
held.session = await logIn();
await pairSimulators();
keep("pages.json", await pairPages());
held.sqlite = await beginLogin();
await server.stop();

await run("crosslogin", "export", join(out, "export.jsonl"), "--database", sqlite).exits(0);
const checkpoint =
  "import sqlite3, sys; sqlite3.connect(sys.argv[1]).execute('PRAGMA wal_checkpoint')";
execFileSync("python3", ["-c", checkpoint, join(work, "database.sqlite")]);
cpSync(join(work, "database.sqlite"), join(out, "database.sqlite"));
await dumpPostgres();
for (const file of ["phone/vault.json", "paired/vault.json", "laptop/profile.json"])
  cpSync(join(work, file), join(out, file));
keep("held.json", held);

/** @returns {Promise<void>} */
async function importInheritedAccounts() {
  const text = readFileSync(join(root, "e2e/released/099f6bf/export.jsonl"), "utf8");
  const [header, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const accounts = lines.filter(
    ({ table, row }) => table === "accounts" && INHERITED_NAMES.includes(row.name),
  );
  const ids = accounts.map(({ row }) => row.id);
  const credentials = lines.filter(
    ({ table, row }) => table === "credentials" && ids.includes(row.account_id),
  );
  const rows = [...accounts, ...credentials];
  const file = join(work, "inherited.jsonl");
  writeFileSync(
    file,
    [header, ...rows, { rows: rows.length }].map((line) => JSON.stringify(line)).join("\n"),
  );
  await command(`import ${file}`);
}

/** Each account is named after its method, except that an email address names the joint credential's. */
async function signUpByEveryMethod() {
  for (const method of ["passkey", "password", "webidentity"])
    await app("phone", "register", ORIGIN, "--name", method, "--method", method).exits(0);
  const joint = (...words) => app("phone", "--method", "joint", "register", ...words);
  await joint(ORIGIN, "--email", "joint@example.org").exits(0);
  const signUp = joint(await mailedUrl("joint@example.org"));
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

/** Leaves a login claimed, and returns what the two devices hold. */
async function beginLogin() {
  const { approve_token, digits, finalize_token } = await claimedLogin("admin");
  return { approve_token, digits, finalize_token, at: Date.now() };
}

async function dumpPostgres() {
  const cluster = mkdtempSync(join(tmpdir(), "crosslogin-"));
  const postgres = (verb) => execFileSync(join(root, "scripts/postgres"), [verb, cluster]);
  const url = postgres("start").toString().trim();
  await run("crosslogin", "import", join(out, "export.jsonl"), "--database", url).exits(0);
  server = await serve(url);
  held.postgres = await beginLogin();
  await server.stop();
  const dump = execFileSync("pg_dump", ["--no-owner", "--inserts", url]).toString();
  // Comments and psql's own commands are removed, so that any client can run the dump.
  writeFileSync(join(out, "postgres.sql"), dump.replace(/^(--.*|\\.*)?\n/gm, ""));
  postgres("stop");
}
