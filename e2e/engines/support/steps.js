// Steps that several journeys share.

import { expect } from "./fixtures.js";
import { eventually } from "./processes.js";

export const DEMO_BUTTON = "Log in with another device";
export const SIGN_IN = "/crosslogin/signin?return=/notes";

/** Presses a button and switches to its dialog. Returns the opener and the dialog's URL. */
export async function openDialog(engine, button = DEMO_BUTTON) {
  const opener = await engine.window();
  await engine.follow(() => engine.click(button, "button"));
  await engine.find("canvas#qr");
  return { opener, url: await engine.url() };
}

/** Expects the demo's private page, for the account that approved. */
export async function expectNotes(engine, baseURL) {
  await engine.arrivesAt(`${baseURL}/notes`);
  await engine.shows("main", "Nothing here yet");
  await engine.shows("header", "Annabel");
}

export function expectWindows(engine, count) {
  return eventually(async () => expect(await engine.windows()).toHaveLength(count));
}

/** Types browser-sim's digits on the phone page, and expects both sides to finish. */
export async function approveOnPhone(engine, browser, name) {
  await engine.type("Digits", await browser.digits());
  await engine.saveScreenshot(`${name}-digits`);
  await engine.click("Approve", "button");
  await browser.exits(0);
  expect(browser.output).toContain("Annabel");
  await engine.shows("h2", "The browser is logged in");
  await engine.saveScreenshot(`${name}-done`);
}

/** Presses "Copy link", and returns the login link. */
export async function copyLink(engine) {
  await engine.find("canvas#qr");
  await engine.evaluate(() => {
    const writeText = async (link) => (document.body.dataset.link = link);
    Object.defineProperty(navigator, "clipboard", { value: { writeText } });
  });
  await engine.click("Copy link", "button");
  return engine.evaluate(() => document.body.dataset.link);
}
