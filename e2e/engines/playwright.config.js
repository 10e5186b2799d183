// Playwright only runs these tests: it cannot drive the browsers that people install.

import { defineConfig } from "@playwright/test";

export default defineConfig({
  outputDir: "../results/engines",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  // Both browsers draw in software, which is slow on a busy machine.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  projects: [
    { name: "firefox", testMatch: ["both.spec.js", "firefox.spec.js"] },
    { name: "webkit", testMatch: ["both.spec.js", "webkit.spec.js"] },
  ],
});
