import { defineConfig } from "@playwright/test";

import { chromiumOptions } from "./support/chromium.js";

export default defineConfig({
  outputDir: "../results/playwright",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: { launchOptions: chromiumOptions, locale: "en-GB", viewport: { width: 1100, height: 760 } },
});
