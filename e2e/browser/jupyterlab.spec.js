// JupyterLab behind each proxy, with its own login turned off.

import { join } from "node:path";

import { digitsOf, expect } from "./support/fixtures.js";
import { freePort, root } from "./support/programs.js";
import { PROXIES, test as base } from "./support/proxies.js";
import { saveScreenshot } from "./support/screenshots.js";

const test = base.extend({
  async servicePort({ run, folder }, use) {
    const port = await freePort();
    const jupyter = run(
      "/usr/bin/env",
      `HOME=${folder}`,
      "SHELL=/bin/sh",
      join(root, ".tools/jupyterlab/bin/jupyter-lab"),
      ...[
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        `--port=${port}`,
        `--notebook-dir=${folder}`,
      ],
      ...["--IdentityProvider.token=", "--ServerApp.local_hostnames=app.localhost"],
      // Tests talk to loopback alone.
      "--LabApp.extension_manager=readonly",
      "--LabApp.news_url=None",
      "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    );
    await jupyter.says(/is running at/);
    await use(port);
  },
});

for (const proxy of Object.keys(PROXIES)) {
  test.describe(proxy, () => {
    test.use({ front: proxy });

    test("JupyterLab’s terminal works, and outlives the session", async ({ page, scan }) => {
      test.slow();
      let printed = "";
      page.on("websocket", (socket) =>
        socket.on("framereceived", (frame) => (printed += frame.payload)),
      );
      await page.goto("/lab");
      (await scan(page)).type(await digitsOf(page));

      await page.locator(".jp-LauncherCard", { hasText: "Terminal" }).click({ timeout: 60_000 });
      await expect.poll(() => printed).toContain("stdout");
      await page.locator(".jp-Terminal").click();
      await page.keyboard.type("echo answer $((6 * 7))\n");
      await expect.poll(() => printed).toContain("answer 42");
      await saveScreenshot(page, `jupyterlab-${proxy}`);

      const status = await page.evaluate(async () => {
        await fetch("/auth/logout", { method: "POST" });
        return (await fetch("/api/status")).status;
      });
      expect(status).toBe(401);
      await page.keyboard.type("echo still $((1 + 1))\n");
      await expect.poll(() => printed).toContain("still 2");
    });
  });
}
