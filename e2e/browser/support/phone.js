// A phone: a small touch screen in a browser context of its own, with a virtual authenticator.

import { devices, expect } from "@playwright/test";

export class Phone {
  static async make(browser, options) {
    const { userAgent } = devices["Pixel 7"];
    const viewport = { width: 360, height: 720 };
    const context = await browser.newContext({ userAgent, viewport, hasTouch: true, ...options });
    const phone = new Phone();
    phone.page = await context.newPage();
    Object.assign(phone, await addAuthenticator(phone.page));
    return phone;
  }

  /** Signs up through WebAuthn's own JSON serialisation, without the product's scripts. */
  async register(name, base = "/crosslogin") {
    await this.page.goto(`${base}/healthz`);
    const reply = await this.page.evaluate(async (name) => {
      const post = async (body) => {
        const headers = { "content-type": "application/json" };
        return (
          await fetch("register", { method: "POST", headers, body: JSON.stringify(body) })
        ).json();
      };
      const { state, options } = await post({ step: "start", name });
      const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options.publicKey);
      const credential = await navigator.credentials.create({ publicKey });
      return post({ step: "finish", state, credential });
    }, name);
    expect(reply.status).toBe("registered");
  }

  tap(name) {
    return this.page.getByRole("button", { name }).tap();
  }

  async authenticate(link) {
    await this.page.goto(link);
    await this.tap("Log in with a passkey");
  }

  async approve(digits, { isMine = false } = {}) {
    if (isMine) await this.page.getByLabel("This is my computer").check();
    await this.page.getByLabel("Digits").fill(digits);
    await this.tap("Approve");
  }

  async verificationUrl() {
    await this.shows(/First open this address|Join the same Wi-Fi/);
    if (await this.page.getByText("Join the same Wi-Fi").isVisible())
      await this.tap("Type an address instead");
    return this.page.locator("output#address").textContent();
  }

  shows(heading) {
    return expect(this.page.getByRole("heading", { level: 2 })).toHaveText(heading);
  }
}

export async function addAuthenticator(page, transport = "internal") {
  const cdp = await page.context().newCDPSession(page);
  await cdp.send("WebAuthn.enable");
  const { authenticatorId } = await cdp.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport,
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  return { cdp, authenticatorId };
}
