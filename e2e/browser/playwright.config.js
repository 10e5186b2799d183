import { defineConfig } from "@playwright/test";

import { headlessShellOptions } from "./support/chromium.js";

export default defineConfig({
  outputDir: "../results/playwright",
  fullyParallel: true,
  // A third worker keeps two cores busy while a test waits.
  workers: 3,
  // A test that only waits starts first, or the other workers would be idle at the end.
  projects: [
    { name: "waiting", grep: /@waits/ },
    { name: "chromium", grepInvert: /@waits/ },
  ],
  forbidOnly: true,
  reporter: "list",
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    launchOptions: headlessShellOptions,
    locale: "en-GB",
    viewport: { width: 1100, height: 760 },
  },
});
