// Each test gets a demo site of its own, and app-sim as a phone with an account there.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { test as base, expect } from "@playwright/test";

import { accessibilityViolations } from "./accessibility.js";
import { chromiumOptions } from "./chromium.js";
import { Phone } from "./phone.js";
import { Program, root } from "./programs.js";
import { saveScreenshot, wantsScreenshots } from "./screenshots.js";

export { expect };

export const PATHS = {
  login: "/crosslogin/login",
  claim: "/crosslogin/claim",
  approve: "/crosslogin/approve",
  finalize: "/crosslogin/finalize",
};

export const test = base.extend({
  loginTtl: [120, { option: true }],
  ignoreNear: [false, { option: true }],
  knownBrowsersOnly: [false, { option: true }],
  extension: [false, { option: true }],
  skipsBorrowedNotice: [true, { option: true }],

  async context(
    { playwright, context, extension, skipsBorrowedNotice, folder, baseURL, locale, viewport },
    use,
  ) {
    if (skipsBorrowedNotice) await context.addInitScript(skipBorrowedNotice);
    if (!extension) return use(context);
    const dist = join(root, "extension/dist");
    const load = [`--disable-extensions-except=${dist}`, `--load-extension=${dist}`];
    const profile = await playwright.chromium.launchPersistentContext(join(folder, "profile"), {
      ...chromiumOptions,
      args: [...chromiumOptions.args, ...load],
      baseURL,
      locale,
      viewport,
    });
    if (skipsBorrowedNotice) await profile.addInitScript(skipBorrowedNotice);
    if (profile.serviceWorkers().length === 0) await profile.waitForEvent("serviceworker");
    await use(profile);
    await profile.close();
  },

  /** Provides a function that makes a phone-sized browser with a virtual authenticator. */
  async newPhone({ browser, baseURL, locale }, use) {
    const phones = [];
    await use(async (options) => {
      phones.push(await Phone.make(browser, { baseURL, locale, ...options }));
      return phones.at(-1);
    });
    await Promise.all(phones.map((phone) => phone.page.context().close()));
  },

  /** A phone with an account. */
  async phone({ newPhone }, use) {
    const phone = await newPhone();
    await phone.register("Annabel");
    await use(phone);
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), "crosslogin-"));
    await use(folder);
    rmSync(folder, { recursive: true });
  },

  async run({ folder }, use) {
    const started = [];
    await use((name, ...parameters) => {
      const vault = name === "app-sim" ? ["--vault", join(folder, "vault")] : [];
      started.push(new Program(folder, name, ...vault, ...parameters));
      return started.at(-1);
    });
    await Promise.all(started.map((program) => program.stop()));
  },

  async baseURL({ run, folder, loginTtl, ignoreNear, knownBrowsersOnly }, use) {
    const flags = ["--port=0", `--data=${folder}`, `--login-ttl=${loginTtl}`];
    if (ignoreNear) flags.push("--ignore-near");
    if (knownBrowsersOnly) flags.push("--known-browsers-only");
    await use((await run("demo-site", ...flags).says(/http:\/\/localhost:\d+/))[0]);
  },

  /** Provides a function that has app-sim scan a screenshot of a dialog. */
  async scan({ run, folder, baseURL }, use) {
    await run("app-sim", "register", baseURL, "--name", "Annabel").exits(0);
    await use(async (dialog, picture) => {
      const path = join(folder, "dialog.png");
      await expect(dialog.getByRole("img", { name: /QR/ })).toBeVisible();
      writeFileSync(path, picture ?? (await dialog.screenshot()));
      const app = run("app-sim", "scan", path, "--yes");
      await app.says(/Authenticated as/);
      return app;
    });
  },
});

/** Clicks, and returns the dialog that opens, at the size that a real window would have. */
export async function openDialog(page, name = "Log in with another device") {
  const opened = page.context().waitForEvent("page");
  await page.getByRole("button", { name }).or(page.getByRole("link", { name })).click();
  const dialog = await opened;
  await dialog.setViewportSize({ width: 420, height: 720 });
  return dialog;
}

/** Chooses a method under "Other ways" on the sign-in, phone or enrolment page. */
export async function otherWay(page, name) {
  const ways = page.locator(".other-ways");
  if ((await ways.getAttribute("open")) === null) await ways.locator("summary").click();
  await ways.getByRole("button", { name }).click();
}

/** Waits for a link in the demo's mailbox that the test has not used yet, and returns it. */
export async function mailedLink(request) {
  let link;
  const look = async () => {
    const mails = await (await request.get("/api/mailbox")).json();
    link = mails.map((mail) => mail[2].match(/http\S+#code=\S+/)?.[0]).find(Boolean);
    return link !== mailedLink.last && link;
  };
  await expect.poll(look).toBeTruthy();
  return (mailedLink.last = link);
}

export async function linkOf(dialog) {
  await dialog.locator(".quiet").waitFor();
  await dialog.evaluate(() => {
    navigator.clipboard.writeText = async (text) => (window.copied = text);
  });
  await dialog.locator(".quiet").click();
  return dialog.evaluate(() => window.copied);
}

export const stepOf = (page) => page.getByRole("heading", { level: 2 });

export async function digitsOf(dialog) {
  await expect(dialog.locator("output#digits")).toHaveText(/^\d\d$/);
  return dialog.locator("output#digits").textContent();
}

/** Presses a button that closes its window, which can happen before the click reports back. */
export async function closeWith(dialog, name) {
  const button = dialog.getByRole("button", { name });
  await button.waitFor();
  await Promise.all([dialog.waitForEvent("close"), button.click().catch(() => {})]);
}

/** Adds a "Call" button that calls the API with `options`, and leaves the result in `outcome`. */
export async function addCaller(page, options = {}) {
  await page.evaluate(
    (crossDevice) => {
      const button = document.body.appendChild(document.createElement("button"));
      button.textContent = "Call";
      button.onclick = () => {
        window.controller = new AbortController();
        window.outcome = navigator.credentials
          .get({ crossDevice, signal: window.controller.signal })
          .then((credential) => credential && { ...credential })
          .catch((error) => error.name ?? error);
      };
    },
    { ...PATHS, finish: { mode: "resume" }, ...options },
  );
}

export const outcomeOf = (page) => page.evaluate(() => window.outcome);

/**
 * Checks what is on screen with axe in both themes, and checks that it fits in 360 px. On request
 * it saves screenshots of these three and of a TV.
 */
export async function inspect(page, name) {
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await saveScreenshot(page, `${name}-${colorScheme}`);
    expect(await accessibilityViolations(page), name).toEqual([]);
  }
  const size = page.viewportSize();
  await page.setViewportSize({ width: 360, height: 720 });
  await saveScreenshot(page, `${name}-narrow`);
  expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(
    360,
  );
  if (wantsScreenshots) {
    await page.setViewportSize({ width: 1920, height: 1080 });
    await saveScreenshot(page, `${name}-tv`);
  }
  await page.setViewportSize(size);
}

/** Opens the URL in a new tab, as if it were typed in the address bar. */
export async function newTab(context, url) {
  const tab = await context.newPage();
  await tab.goto(url);
  return tab;
}

/** An init script for a browser with one window, which loads a pop-up over its opener. */
export function withOneWindow() {
  window.open = (url) => (location.assign(url), window);
}

/** An init script that presses "Continue" on the notice of a borrowed session, which else waits. */
export function skipBorrowedNotice() {
  const press = (root) => root?.querySelector("[data-view=borrowed] .primary")?.click();
  const observer = new MutationObserver(() => {
    press(document);
    press(document.querySelector("cross-login")?.shadowRoot);
  });
  const changes = { subtree: true, childList: true };
  observer.observe(document, changes);
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options) {
    const root = attachShadow.call(this, options);
    observer.observe(root, changes);
    return root;
  };
}
