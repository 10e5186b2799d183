// The admin page, on a phone.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

import * as openid from "openid-client";
import decodeQR from "qr/decode.js";

import { digitsOf, expect, inspect, linkOf } from "./support/fixtures.js";
import { test as base } from "./support/provider.js";

const test = base.extend({
  /** The phone of an administrator who has just accepted the first invitation, at the admin page. */
  async admin({ newPhone, operator }, use) {
    const phone = await newPhone();
    await phone.page.goto((await operator("invite", "Ada", "--admin")).match(/http\S+/)[0]);
    await phone.tap("Make a passkey");
    await phone.page.getByRole("link", { name: /Administration|Beheer/ }).tap();
    await expect(phone.page.getByRole("listitem")).toContainText(["Ada"]);
    phone.page.on("dialog", (dialog) => dialog.accept());
    await use(phone);
  },
});

const rows = (page) => page.getByRole("listitem");
const shown = (page, label) => page.getByLabel(label, { exact: true }).filter({ visible: true });
const open = (page, name) => page.getByRole("navigation").getByRole("link", { name }).tap();

async function invite(page, name, groups = "") {
  await page.getByText("Invite someone").tap();
  await shown(page, "User name").fill(name);
  await shown(page, "Groups, with commas between").fill(groups);
  await page.getByRole("button", { name: "Make the invitation" }).tap();
  await expect(page.getByRole("heading", { level: 2 })).toHaveText(`Invitation for ${name}`);
  return shown(page, "Link").inputValue();
}

test("an administrator invites by QR code, and manages the person, whose name stays text", async ({
  admin,
  newPhone,
  run,
}) => {
  const { page } = admin;
  const name = "<img src=x> {name} $&";
  const link = await invite(page, name, "family, kids");
  await inspect(page, "admin-invited");
  const picture = await page.locator("#qr").evaluate((canvas) => {
    const { width, height, data } = canvas
      .getContext("2d")
      .getImageData(0, 0, canvas.width, canvas.height);
    return { width, height, data: [...data] };
  });
  expect(decodeQR({ ...picture, data: Uint8Array.from(picture.data) })).toBe(link);
  await run("app-sim", "register", link).exits(0);
  await page.getByRole("button", { name: "Close" }).tap();

  await page.reload();
  await expect(rows(page).filter({ hasText: name })).toContainText("family, kids");
  await admin.tap(`Manage ${name}`);
  await inspect(page, "admin-person");
  await shown(page, "User name").fill("Robert");
  await shown(page, "Groups, with commas between").fill("x".repeat(65));
  await admin.tap("Save");
  await expect(page.getByRole("alert")).toContainText("no name for a group");
  await shown(page, "User name").fill(name);
  await shown(page, "Groups, with commas between").fill("family");
  await admin.tap("Save");
  await expect(page.getByRole("button", { name: "Save" })).toBeHidden();
  await admin.tap(`Manage ${name}`);
  await shown(page, "User name").fill("Bob");
  await shown(page, "Groups, with commas between").fill("family,work");
  await admin.tap("Save");
  await expect(rows(page).filter({ hasText: "Bob" })).toContainText("family, work");

  await admin.tap("Manage Bob");
  await admin.tap("Recover Bob");
  await expect(shown(page, "Link")).not.toHaveValue(link);
  const bob = await newPhone();
  await bob.page.goto(await shown(page, "Link").inputValue());
  await bob.tap("Make a passkey");
  await expect(bob.page.getByRole("heading", { level: 1 })).toHaveText("Bob");
  await expect(bob.page.getByRole("link", { name: "Administration" })).toBeHidden();
  await bob.page.goto("/crosslogin/admin");
  await expect(bob.page.getByRole("alert")).toHaveText("This account is no administrator.");
  await expect(bob.page.getByRole("navigation")).toBeHidden();

  await admin.tap("End sessions Bob");
  await expect(page.getByRole("status")).toHaveText("The account is logged out everywhere.");
  await expect(page.locator("#qr")).toBeHidden();
  await bob.page.reload();
  await expect(bob.page).toHaveURL(/signin/);
  for (const [verb, done] of [
    ["Disable", "is disabled"],
    ["Enable", "log in again"],
    ["Delete", "is deleted"],
  ]) {
    await admin.tap("Manage Bob");
    await admin.tap(`${verb} Bob`);
    await expect(page.getByRole("status")).toContainText(done);
    await expect(page.getByRole("button", { name: `${verb} Bob` })).toBeHidden();
  }
  await admin.tap("Manage Ada");
  await admin.tap("Delete Ada");
  await expect(page.getByRole("alert")).toContainText("last administrator");

  await open(page, "Events");
  await page.getByLabel("Only changes").check();
  await expect(rows(page).first()).toContainText(/Account deleted.*Bob.*By administrator Ada/);
  await expect(rows(page).filter({ hasText: "Account renamed" }).first()).toContainText(
    `${name} → Bob`,
  );
  await expect(page.locator("main img")).toHaveCount(0);
  await inspect(page, "admin-events");
});

test("lists are paged and searched, and an invitation is withdrawn", async ({
  admin,
  newPhone,
}) => {
  const { page } = admin;
  const links = [];
  for (let number = 10; number < 36; number++) {
    const data = { action: "invite", name: `Guest ${number}`, expires_in: 60 * number };
    links.push((await (await page.request.post("/crosslogin/admin/act", { data })).json()).link);
  }
  await open(page, "Invitations");
  await expect(rows(page)).toHaveCount(25);
  await inspect(page, "admin-invitations");
  await admin.tap("Next");
  await expect(rows(page)).toContainText(["Guest 10"]);
  await admin.tap("Withdraw Guest 10");
  await expect(rows(page)).toHaveCount(25);
  await expect(page.getByRole("button", { name: /Next|Previous/ })).toHaveCount(0);
  for (const [text, count] of [
    ["guest 3", 6],
    ["nobody", 0],
  ]) {
    await page.getByRole("searchbox").fill(text);
    await admin.tap("Search");
    await expect(rows(page)).toHaveCount(count);
  }
  await expect(page.getByText("Nothing was found.").filter({ visible: true })).toBeVisible();

  const guest = await newPhone();
  await guest.page.goto(links[0]);
  await expect(guest.page.getByRole("alert")).toContainText("has expired or was used");
});

test("the values that it shows for a new application let openid-client in", async ({
  admin,
  application,
}) => {
  const { page } = admin;
  await open(page, "Applications");
  await page.getByText("Add an application").tap();
  await shown(page, "Name").fill("Photos");
  await page.getByLabel("Hosts").fill("photos.example");
  await page.getByLabel("Redirect URIs").fill(`${application}/back\n\n app.photos:///back `);
  await admin.tap("Save");
  await expect(page.getByRole("alert")).toContainText("Write a host as");
  await expect(page.getByRole("alert")).toBeInViewport();
  await inspect(page, "admin-application-form");
  await page.getByLabel("Hosts").fill("https://photos.example");
  await admin.tap("Save");
  const [issuer, id, secret] = await Promise.all(
    ["Issuer", "Client ID", "Client secret"].map((label) => shown(page, label).inputValue()),
  );
  await inspect(page, "admin-application-values");

  const config = await openid.discovery(new URL(issuer), id, secret, undefined, {
    execute: [openid.allowInsecureRequests],
  });
  const start = openid.buildAuthorizationUrl(config, { redirect_uri: `${application}/back` }).href;
  const tab = await page.context().newPage();
  await tab.goto(start);
  const tokens = await openid.authorizationCodeGrant(config, new URL(tab.url()));
  expect(tokens.claims().name).toBe("Ada");

  await admin.tap("Close");
  await admin.tap("Manage Photos");
  await expect(shown(page, "Client secret")).toHaveCount(0);
  await rows(page).getByLabel("Only for these groups").fill("family");
  await admin.tap("Save");
  await expect(rows(page)).toContainText(["Only family · https://photos.example"]);
  await tab.goto(start);
  await expect(tab.getByRole("heading", { level: 1 })).toHaveText("You have no access to Photos");

  await admin.tap("Manage Photos");
  await rows(page).getByLabel("Only for these groups").fill("");
  await rows(page).getByLabel("Only these logins").fill("pared");
  await admin.tap("Save");
  await expect(page.getByRole("alert")).toContainText("same_device");
  await rows(page).getByLabel("Only these logins").fill("paired, enrolled");
  await admin.tap("Save");
  await expect(rows(page).getByLabel("Only these logins")).toBeHidden();
  await tab.goto(start);
  await expect(tab.locator("#accepted li")).toHaveText([/paired/, /that you added/]);

  await admin.tap("Manage Photos");
  await admin.tap("New secret Photos");
  await expect(shown(page, "Client secret")).not.toHaveValue(secret);
  await expect(page.getByRole("button", { name: "Remove Photos" })).toBeHidden();
  await admin.tap("Manage Photos");
  await admin.tap("Remove Photos");
  await expect(rows(page)).toHaveCount(0);
});

test("a session from another device is offered the phone or a direct login, and loses nothing typed", async ({
  admin,
  page,
}) => {
  await page.goto("/crosslogin/signin?return=/crosslogin/admin");
  await admin.authenticate(await linkOf(page));
  await admin.approve(await digitsOf(page));
  await expect(page.getByRole("button", { name: "Confirm on my phone" })).toBeVisible();
  await expect(page.getByRole("navigation")).toBeHidden();
  await expect(page.getByRole("link", { name: "Log in on this device itself" })).toHaveAttribute(
    "href",
    /direct/,
  );

  await admin.page.goto("/crosslogin/admin");
  await admin.page.getByText("Invite someone").tap();
  await shown(admin.page, "User name").fill("Bob");
  await admin.page.request.post("/crosslogin/logout");
  await admin.tap("Make the invitation");
  await expect(
    admin.page.getByRole("link", { name: "Log in on this device itself" }),
  ).toHaveAttribute("target", "_blank");
  await expect(shown(admin.page, "User name")).toHaveValue("Bob");
});

test("an administrator gives names and an email address, and sees what a file manages", async ({
  admin,
  newPhone,
  operator,
  folder,
}) => {
  const { page } = admin;
  await page.getByText("Invite someone").tap();
  await shown(page, "User name").fill("Мария");
  await shown(page, "Email address (optional)").fill("maria@home.example");
  await admin.tap("Make the invitation");
  const maria = await newPhone();
  await maria.page.goto(await shown(page, "Link").inputValue());
  await maria.tap("Make a passkey");
  await expect(maria.page.locator("#mail li")).toContainText(
    "maria@home.exampleSet by whoever runs",
  );
  await inspect(maria.page, "account-given-email");

  const file = join(folder, "crosslogin.toml");
  const lines = [
    "[[people]]",
    'name = "bob"',
    'email = "bob@home.example"',
    "[[hosts]]",
    'origin = "https://wiki.example"',
  ];
  writeFileSync(file, lines.join("\n"));
  await operator("apply", file);
  await page.reload();
  await expect(rows(page).locator(".badge")).toHaveText([
    "you, administrator",
    "from the set-up file",
  ]);
  await admin.tap("Manage Мария");
  await shown(page, "User name").fill("maria");
  await shown(page, "Display name (optional)").fill("Мария");
  await shown(page, "Email address (optional)").fill("BOB@home.example");
  await admin.tap("Save");
  await expect(page.getByRole("alert")).toContainText("has this email address");
  await shown(page, "Email address (optional)").fill("m@home.example");
  await admin.tap("Save");
  await expect(rows(page).filter({ hasText: "maria" })).toContainText(
    "Мария · m@home.example (set by an administrator)",
  );
  await admin.tap("Manage bob");
  await expect(page.getByText("A set-up file manages this entry")).toBeVisible();
  await inspect(page, "admin-managed");
  await expect(rows(page).filter({ hasText: "bob@" })).toContainText("cannot log in yet");
  await admin.tap("Invite bob");
  await expect(page.getByRole("heading", { level: 2 })).toHaveText("Invitation for bob");

  await open(page, "Applications");
  await expect(rows(page).filter({ hasText: "wiki.example" })).toContainText(
    "from the set-up file",
  );
  await admin.tap("Manage wiki.example");
  await page.getByLabel("Paths that need a group").filter({ visible: true }).fill("/admin/=staff");
  await shown(page, "Redirect URIs, one on a line").fill("http://wiki.example/back");
  await admin.tap("Save");
  await expect(page.getByRole("status")).toHaveText("Saved.");
  await admin.tap("Manage wiki.example");
  await expect(page.getByText("A redirect URI uses http")).toBeVisible();
  expect(await operator("clients", "list")).toContain("/admin=staff");
});
