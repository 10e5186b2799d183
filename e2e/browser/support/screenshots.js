// Screenshots for people to look at. No test compares them, so they are taken only on request.

import { join } from "node:path";

import { root } from "./programs.js";

export const wantsScreenshots = Boolean(process.env.SCREENSHOTS);

/** @param {string} name */
export const screenshotPath = (name) => join(root, "e2e/results/screens", `${name}.png`);

/**
 * Saves what the page shows, if `SCREENSHOTS` is set.
 * @param {import("@playwright/test").Page} page
 * @param {string} name
 */
export async function saveScreenshot(page, name) {
  if (wantsScreenshots) await page.screenshot({ path: screenshotPath(name) });
}
