// Each test gets a demo site of its own, and app-sim as a phone with an account there.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { test as base, expect } from "@playwright/test";

import { Program, root } from "./programs.js";

export { expect };

export const PATHS = {
  login: "/crosslogin/login",
  claim: "/crosslogin/claim",
  approve: "/crosslogin/approve",
  finalize: "/crosslogin/finalize",
};

export const test = base.extend({
  loginTtl: [120, { option: true }],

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
      started.push(new Program(name, ...vault, ...parameters));
      return started.at(-1);
    });
    await Promise.all(started.map((program) => program.stop()));
  },

  async baseURL({ run, folder, loginTtl }, use) {
    const flags = ["--port=0", `--database=sqlite://${folder}/site.db`, `--login-ttl=${loginTtl}`];
    await use((await run("demo-site", ...flags).says(/http:\S+/))[0]);
  },

  /** Gives a function that photographs a dialog and has app-sim scan the picture. */
  async scan({ run, folder, baseURL }, use) {
    await run("app-sim", "register", baseURL, "--name", "Annabel").exits(0);
    await use(async (dialog) => {
      const path = join(folder, "dialog.png");
      await expect(dialog.getByRole("img", { name: /QR/ })).toBeVisible();
      await dialog.screenshot({ path });
      const app = run("app-sim", "scan", path, "--yes");
      await app.says(/Authenticated as/);
      return app;
    });
  },
});

/** Clicks, and gives the dialog that opens, at the size that a real window would have. */
export async function openDialog(page, name = "Log in with another device") {
  const opened = page.context().waitForEvent("page");
  await page.getByRole("button", { name }).or(page.getByRole("link", { name })).click();
  const dialog = await opened;
  await dialog.setViewportSize({ width: 420, height: 680 });
  return dialog;
}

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

/** Keeps a picture of the page in both themes, in e2e/results/screens, for people to look at. */
export async function photograph(page, name) {
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({
      path: join(root, "e2e/results/screens", `${name}-${colorScheme}.png`),
    });
  }
}
