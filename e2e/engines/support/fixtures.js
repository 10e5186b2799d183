// Each test gets a demo site, as in Chromium, and a browser of its own: `engine`.

import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";

import { test as base, expect } from "../../browser/support/fixtures.js";
import { Firefox } from "./firefox.js";
import { Processes, eventually } from "./processes.js";
import { startWebKit } from "./webkit.js";

export { expect };

export const test = base.extend({
  /** Firefox's about:config. */
  preferences: [{}, { option: true }],

  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async deadEnd({}, use) {
    const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    await once(server, "listening");
    await use(server.address().port);
    server.close();
  },

  async processes({ folder }, use, info) {
    const processes = new Processes(folder);
    await use(processes);
    await processes.stop();
    if (info.status !== info.expectedStatus) await info.attach("log", { body: processes.output });
  },

  async engine({ processes, folder, deadEnd, preferences }, use, { project }) {
    const start = project.name === "firefox" ? Firefox.start : startWebKit;
    await use(await start({ processes, folder, deadEnd, preferences }));
  },

  /**
   * Provides a function that has app-sim scan the current window and approve with its digits. The
   * function switches to the window `next` first, since approval closes a dialog.
   */
  async approve({ engine, run, folder, baseURL }, use) {
    const picture = join(folder, "screen.png");
    await run("app-sim", "register", baseURL, "--name", "Annabel").exits(0);
    await use(async (name, next) => {
      await engine.find("canvas#qr");
      await engine.saveScreenshot(`${name}-code`);
      // On a busy machine the screenshot may predate the QR code, so the scan is retried.
      const app = await eventually(async () => {
        await engine.screenshot(picture);
        const app = run("app-sim", "scan", picture, "--yes");
        await app.says(/Authenticated as|error: .*\n/);
        expect(app.output).not.toContain("no code found");
        return app;
      });
      await app.says(/Authenticated as Annabel/);
      const digits = await engine.shows("output#digits", /^\d\d$/);
      await engine.saveScreenshot(`${name}-digits`);
      if (next) await engine.switchTo(next);
      app.type(digits);
      await app.exits(0);
    });
  },

  /** Provides a function that starts browser-sim. */
  async desktop({ run, baseURL }, use) {
    await use(async () => {
      const browser = run("browser-sim", "login", baseURL, "--json");
      browser.link = (await browser.says(/"link":"([^"]+)"/))[1];
      browser.digits = async () => (await browser.says(/"digits":"(\d\d)"/))[1];
      return browser;
    });
  },
});
