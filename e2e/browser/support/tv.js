// A TV's browser, operated with a remote control. It counts the characters that the person must type.

import { expect } from "@playwright/test";

import { digitsOf, withOneWindow } from "./fixtures.js";

export class Tv {
  typed = 0;

  static async make(browser, { hasOneWindow, ...options }) {
    const userAgent = "Mozilla/5.0 (SMART-TV; Linux; Tizen 7.0) Chrome/94.0 TV Safari/537.36";
    const viewport = { width: 1920, height: 1080 };
    const context = await browser.newContext({ userAgent, viewport, ...options });
    if (hasOneWindow) await context.addInitScript(withOneWindow);
    const tv = new Tv();
    const page = await context.newPage();
    return Object.assign(tv, { context, hasOneWindow, first: page, page });
  }

  /** Types in the address bar, as the phone says: in a new tab, if there is one. */
  async typeUrl(text) {
    this.typed += text.length;
    if (!this.hasOneWindow) this.page = await this.context.newPage();
    await this.page.goto(text.includes("://") ? text : `https://${text}`);
  }

  /** Moves to a button with the arrow keys, and presses OK. */
  async press(name) {
    const button = this.page.getByRole("button", { name, exact: true });
    await button.waitFor();
    const hasFocus = () => button.evaluate((control) => control.matches(":focus"));
    for (let presses = 0; presses < 8 && !(await hasFocus()); presses++)
      await this.page.keyboard.press("ArrowDown");
    await expect(button).toBeFocused();
    await this.page.keyboard.press("Enter");
  }

  digits() {
    return digitsOf(this.page);
  }

  /** Does as a second tab says once the login has succeeded. */
  async returnToFirstTab() {
    if (this.page === this.first) return;
    await this.page.getByText("Close this tab").waitFor();
    await this.page.close();
    this.page = this.first;
  }
}
