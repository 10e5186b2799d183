// The demo while its pages are still being compiled.

import { cpSync } from "node:fs";
import { join } from "node:path";

import { expect, inspect, test } from "./support/fixtures.js";
import { root } from "./support/programs.js";

test("the site says that it is on its way, and appears by itself", async ({
  page,
  run,
  folder,
}) => {
  const spa = join(folder, "spa");
  const flags = ["--port=0", `--data=${join(folder, "early")}`, `--spa=${spa}`];
  const hasty = run("demo-site", ...flags);
  await hasty.exits(1);
  expect(hasty.output).toContain("has no pages");
  const [origin] = await run("demo-site", ...flags, "--spa-pending").says(/http:\/\/localhost:\d+/);

  const heading = page.getByRole("heading", { level: 1 });
  await page.goto(`${origin}/login`);
  await expect(heading).toHaveText("These pages are on their way");
  await inspect(page, "site-coming");
  await page.getByRole("link", { name: /playground/ }).click();
  await expect(page.getByRole("button", { name: "A good login" })).toBeVisible();
  await page.goBack();
  await expect(heading).toHaveText("These pages are on their way");

  cpSync(join(root, "demo-site/dist"), spa, { recursive: true });
  await expect(page.getByRole("button", { name: "Log in with another device" })).toBeVisible();
  await expect(page).toHaveURL(`${origin}/login`);
});
