import { defineConfig } from "@playwright/test";

import browser from "../browser/playwright.config.js";

export default defineConfig({ ...browser, outputDir: "../results/adapters", projects: undefined });
