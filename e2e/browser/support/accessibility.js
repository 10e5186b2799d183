// Checks a page against WCAG 2.2 AA with axe.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

import { AxeBuilder } from "@axe-core/playwright";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

/**
 * Returns one line for each rule that the page or one of its frames breaks.
 * @param {import("@playwright/test").Page} page
 * @returns {Promise<string[]>}
 */
export async function accessibilityViolations(page) {
  // AxeBuilder would send a megabyte of script twice for each check, so it gets an empty script.
  for (const frame of page.frames()) {
    if (!(await frame.evaluate(() => "axe" in window))) await frame.evaluate(AXE);
  }
  const { violations } = await new AxeBuilder({ page, axeSource: "undefined" })
    // Legacy mode opens no page of its own, which a test could mistake for a dialog.
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .withTags(WCAG_22_AA)
    .analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`);
}
