// The pairing page's camera, and what it says of storage that may not last.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { encode } from "uqr";

import { newPairing, writePairing } from "../../server/web/protocol/pairing.js";
import { chromiumOptions } from "./support/chromium.js";
import { expect, inspect, test as base } from "./support/fixtures.js";
import { Phone } from "./support/phone.js";

/** A film of one grey frame with a QR code, which Chromium can play as its camera. */
function film(text) {
  const width = 640;
  const height = 480;
  const scale = 7;
  const { data } = encode(text, { ecc: "M", border: 4 });
  const frame = Buffer.alloc(width * height * 1.5, 128);
  for (let y = 0; y < height; y += 1) {
    for (let x = 0; x < width; x += 1) {
      const dark = data[Math.floor((y - 30) / scale)]?.[Math.floor((x - 90) / scale)];
      if (dark !== undefined) frame[y * width + x] = dark ? 50 : 200;
    }
  }
  return Buffer.concat([
    Buffer.from(`YUV4MPEG2 W${width} H${height} F10:1 C420jpeg\nFRAME\n`),
    frame,
  ]);
}

const test = base.extend({
  /** Gives a function that opens the page on a phone whose camera sees some text as a code. */
  async filming({ playwright, folder, baseURL }, use) {
    let browser;
    await use(async (text) => {
      const file = join(folder, "camera.y4m");
      writeFileSync(file, film(text));
      const camera = [
        "--use-fake-device-for-media-stream",
        `--use-file-for-fake-video-capture=${file}`,
      ];
      browser = await playwright.chromium.launch({
        ...chromiumOptions,
        args: [...chromiumOptions.args, ...camera],
      });
      const phone = await Phone.make(browser, { baseURL, permissions: ["camera"] });
      await phone.register("Annabel");
      await phone.page.addInitScript(() => {
        const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
        navigator.mediaDevices.getUserMedia = async (wish) => (window.stream = await ask(wish));
      });
      await phone.page.goto("/crosslogin/pair");
      return phone;
    });
    await browser?.close();
  },
});

const isFilming = (page) => page.evaluate(() => window.stream.active);

test("the camera reads the code, which pairs only at a tap and never leaves the page", async ({
  filming,
  baseURL,
}) => {
  const pairing = newPairing(baseURL);
  const phone = await filming(writePairing(pairing));
  const { page } = phone;
  const sent = [];
  page.on("request", (request) => sent.push(request.url(), request.postData()));
  await page.locator("#scan").waitFor();
  await inspect(page, "pair-start");
  await phone.tap("Scan the code");
  await expect(page.getByRole("status")).toContainText("The code is read");
  await expect.poll(() => isFilming(page)).toBe(false);
  expect(sent.filter((text) => text && !text.includes("/assets/"))).toEqual([]);

  await phone.tap("Pair, with my passkey");
  await expect(page.getByRole("listitem")).toHaveCount(1);
  expect(await page.evaluate(() => localStorage["crosslogin pairings"])).toContain(pairing.key);
  expect(sent.join(" ")).not.toContain(pairing.key);
});

test("the camera takes no code for all sites, and films on until it is stopped", async ({
  filming,
}) => {
  const phone = await filming(writePairing(newPairing()));
  await phone.tap("Scan the code");
  await expect(phone.page.getByRole("alert")).toContainText("alone");
  await expect(phone.page.getByLabel("Pairing code")).toBeEmpty();
  expect(await isFilming(phone.page)).toBe(true);
  await inspect(phone.page, "pair-camera");
  await phone.tap("Stop the camera");
  await expect.poll(() => isFilming(phone.page)).toBe(false);
});

test("without a camera, it says to paste", async ({ phone }) => {
  await phone.page.goto("/crosslogin/pair");
  await phone.tap("Scan the code");
  await expect(phone.page.getByRole("alert")).toContainText("paste the code");
});

for (const kept of [true, false]) {
  test(`it warns unless the browser promises to keep its storage (promised: ${kept})`, async ({
    phone,
    baseURL,
  }) => {
    await phone.page.addInitScript((kept) => (navigator.storage.persist = async () => kept), kept);
    await phone.page.goto("/crosslogin/pair");
    await phone.page.getByLabel("Pairing code").fill(writePairing(newPairing(baseURL)));
    await phone.tap("Pair, with my passkey");
    await expect(phone.page.getByRole("status")).toContainText("Paired");
    await expect(phone.page.getByText(/seven days.*pair again/)).toBeVisible({ visible: !kept });
  });
}

test("where nothing can be stored, it does not offer to pair", async ({ phone }) => {
  await phone.page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await phone.page.goto("/crosslogin/pair");
  await expect(phone.page.getByRole("alert")).toContainText("cannot keep a pairing");
  await expect(phone.page.getByLabel("Pairing code")).toHaveCount(0);
});
