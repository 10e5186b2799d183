// The pages' language, and an operator's logo and colour.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, inspect, linkOf, otherWay, test } from "./support/fixtures.js";
import { freePort, root } from "./support/programs.js";

const sentences = (words) =>
  typeof words === "string" ? [words] : Object.values(words).flatMap(sentences);
const catalogue = (language) =>
  sentences(JSON.parse(readFileSync(join(root, `server/words/${language}.json`))));

test.describe(() => {
  test.use({ locale: "nl-BE" });

  test("no page loads or shows English to a Dutch reader", async ({ phone }) => {
    const { page } = phone;
    const dutch = catalogue("nl").join("\n");
    const pieces = catalogue("en").flatMap((sentence) => sentence.split(/\{\w+\}/));
    const english = pieces.filter((piece) => /\w+ \w+/.test(piece) && !dutch.includes(piece));
    const inEnglish = (text) => english.filter((piece) => text.includes(piece));
    await page.route("**/words/*", async (route) => {
      const response = await route.fetch();
      expect(inEnglish(await response.text()), route.request().url()).toEqual([]);
      await route.fulfill({ response });
    });

    // Autofill logs this phone in on its way to the account page.
    for (const path of [
      "account",
      "logout",
      "pair",
      "address#code=x",
      "enrol#code=x",
      "login",
      "dialog",
    ]) {
      await page.goto(`/crosslogin/${path}`);
      await expect(page).toHaveURL(`/crosslogin/${path}`);
      await page
        .locator(path === "account" ? "#events li" : "h1")
        .first()
        .waitFor();
      await expect(page.locator("html")).toHaveAttribute("lang", "nl");
      const text = (await page.title()) + (await page.locator("body").textContent());
      expect(inEnglish(text), path).toEqual([]);
      await inspect(page, `dutch-${path.split("#")[0]}`);
    }
  });

  test("a refusal is in Dutch", async ({ page }) => {
    await page.goto("/crosslogin/signin");
    await page.locator("#qr").waitFor();
    await inspect(page, "dutch-signin");
    await otherWay(page, "Een wachtwoord gebruiken");
    await page.getByLabel("Naam", { exact: true }).fill("Ann");
    await page.getByLabel("Wachtwoord", { exact: true }).fill("verkeerd paard");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("alert")).toHaveText(/^De naam of het wachtwoord/);
  });
});

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" width="240" height="80" viewBox="0 0 120 40">
  <circle cx="20" cy="20" r="18" fill="#d9a400"/><rect x="46" y="12" width="70" height="16" fill="#888"/>
  <script>localStorage.ran = "yes"</script></svg>`;

async function serve(run, folder, ...flags) {
  const port = await freePort();
  const origin = `http://localhost:${port}`;
  writeFileSync(join(folder, "logo.svg"), LOGO);
  await run(
    "crosslogin",
    "serve",
    `--public-url=${origin}`,
    `--listen=127.0.0.1:${port}`,
    `--database=sqlite://${join(folder, "own.db")}`,
    `--logo=${join(folder, "logo.svg")}`,
    ...flags,
  ).says(/listening/);
  return `${origin}/crosslogin`;
}

for (const [colour, fill] of [
  ["#ffd400", "rgb(255, 212, 0)"],
  ["102", "rgb(17, 0, 34)"],
]) {
  test(`an operator's logo shows, and the accent ${colour} can be read`, async ({
    page,
    newPhone,
    run,
    folder,
  }) => {
    const phone = await newPhone();
    const base = await serve(run, folder, `--accent-color=${colour}`);
    await page.goto(`${base}/signin`);
    await phone.page.goto(await linkOf(page));
    await expect(phone.page.locator(".primary")).toHaveCSS("background-color", fill);
    await phone.page.emulateMedia({ colorScheme: colour === "102" ? "dark" : "light" });
    await expect(phone.page.locator(".primary")).toHaveCSS("border-top-color", /^rgb\(/);
    await expect(phone.page.locator(".primary")).not.toHaveCSS("border-top-color", fill);
    for (const [name, screen] of Object.entries({ signin: page, phone: phone.page })) {
      await expect(screen.locator("header img")).toHaveJSProperty("naturalWidth", 240);
      await inspect(screen, `brand-${colour.replace("#", "")}-${name}`);
    }
  });
}

test("a logo that is opened by itself runs no script", async ({ page, run, folder }) => {
  const base = await serve(run, folder);
  await page.goto(`${base}/logo`);
  await page.goto(`${base}/healthz`);
  expect(await page.evaluate(() => localStorage.ran)).toBeUndefined();
});
