// What a test does in a browser, in WebDriver's commands, which both engines have.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

import { expect } from "@playwright/test";

import { screenshotPath, wantsScreenshots } from "../../browser/support/screenshots.js";
import { eventually } from "./processes.js";

/** Runs in the page. Returns the first visible and enabled match, and its position. */
function locate(selector, text) {
  const folded = "details:not([open]) > :not(summary)";
  const element = [...document.querySelectorAll(selector)].find(
    (candidate) =>
      candidate.getClientRects().length > 0 &&
      !candidate.disabled &&
      !candidate.closest(folded) &&
      [candidate.textContent, candidate.ariaLabel, candidate.labels?.[0]?.textContent]
        .join()
        .includes(text),
  );
  return element && { element, box: JSON.stringify(element.getBoundingClientRect()) };
}

/**
 * Runs in the page, and waits for it to be painted. WebKit's screenshot is the last frame painted.
 * A covered window paints no frames, so the wait has a limit.
 */
async function drawn() {
  const limit = new Promise((resolve) => setTimeout(resolve, 2000));
  for (let frame = 0; frame < 3; frame++)
    await Promise.race([new Promise((resolve) => requestAnimationFrame(resolve)), limit]);
}

export class Browser {
  /** `send(command, parameters)` takes Marionette's names for WebDriver's commands. */
  constructor(name, send) {
    Object.assign(this, { name, send });
  }

  goto(url) {
    return this.send("Navigate", { url });
  }

  evaluate(script, ...args) {
    return this.send("ExecuteScript", { script: `return (${script})(...arguments)`, args });
  }

  /** Waits for an element to be there and to stop moving, so that a click cannot miss it. */
  find(selector, text = "") {
    let before;
    return eventually(async () => {
      const found = await this.evaluate(locate, selector, text);
      if (!found) throw new Error(`No ${selector} “${text}” in: ${await this.text("body")}`);
      const moved = found.box !== before;
      before = found.box;
      if (moved) throw new Error(`${selector} “${text}” keeps moving`);
      return Object.values(found.element)[0];
    });
  }

  async click(text, selector = "button, a, summary, label") {
    await this.send("ElementClick", { id: await this.find(selector, text) });
  }

  /** Types in the field with this label. */
  async type(label, text) {
    await this.send("ElementSendKeys", { id: await this.find("input", label), text });
  }

  text(selector) {
    return this.evaluate((query) => document.querySelector(query)?.innerText ?? "", selector);
  }

  /** Waits for an element's text to match, and returns the text. */
  shows(selector, pattern) {
    return eventually(async () => {
      const text = await this.text(selector);
      expect(text, selector).toMatch(pattern);
      return text;
    });
  }

  url() {
    return this.send("GetCurrentURL");
  }

  arrivesAt(url) {
    return eventually(async () => expect(await this.url()).toBe(url));
  }

  window() {
    return this.send("GetWindowHandle");
  }

  windows() {
    return this.send("GetWindowHandles");
  }

  switchTo(handle) {
    return this.send("SwitchToWindow", { handle });
  }

  /** Switches to the window that `action` opens. */
  async follow(action) {
    const before = await this.windows();
    await action();
    const opened = await eventually(async () => {
      const added = (await this.windows()).filter((handle) => !before.includes(handle));
      expect(added, "new windows").toHaveLength(1);
      return added[0];
    });
    await this.switchTo(opened);
  }

  /**
   * Writes what is in view to a PNG file.
   * @param {string} path
   */
  async screenshot(path) {
    await this.evaluate(drawn);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, await this.send("TakeScreenshot", { full: false }), "base64");
  }

  /**
   * Saves what is in view, if `SCREENSHOTS` is set.
   * @param {string} name
   */
  async saveScreenshot(name) {
    if (wantsScreenshots) await this.screenshot(screenshotPath(`${this.name}-${name}`));
  }
}
