// What a person does, and what a service's test does with the packaged helper.

import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { digitsOf, linkOf } from "../../browser/support/fixtures.js";
import { projects } from "./sites.js";

/** Opens the login page, and scans its QR code. */
export async function scan(page, phone, site, returnPath = "/") {
  await page.goto(`${site.loginPath}?${new URLSearchParams({ [site.returnKey]: returnPath })}`);
  await phone.page.goto(await linkOf(page));
}

/** Scans with a phone that is not logged in, and waits for the site's login page on that phone. */
export async function scanLoggedOut(page, phone, site) {
  await scan(page, phone, site);
  await phone.page.getByText("You scanned a code").waitFor();
}

export async function approve(page, phone) {
  await phone.tap("Continue as ann");
  await phone.approve(await digitsOf(page));
  await page.getByText("Hello, ann").waitFor();
}

export async function logInByPhone(page, phone, site) {
  await scan(page, phone, site);
  await approve(page, phone);
}

/** Imports a module as the stock Express project would. */
export async function installed(name) {
  const path = createRequire(join(projects, "express/app.js")).resolve(name);
  return import(pathToFileURL(path));
}
