// The page at the verification URL: it follows the login, ends on the page first asked for, and has a
// way on from every failure.

import { test } from "./support/elsewhere.js";
import {
  addCaller,
  digitsOf,
  expect,
  inspect,
  linkOf,
  newTab,
  openDialog,
  outcomeOf,
  stepOf,
  withOneWindow,
} from "./support/fixtures.js";
import { saveScreenshot } from "./support/screenshots.js";

const SIGN_IN = "/crosslogin/signin?return=/mailbox";

async function scanSignIn(page, phone) {
  await page.goto(SIGN_IN);
  await phone.authenticate(await linkOf(page));
  await expect(stepOf(page)).toHaveText("One more step: look at your phone");
  return phone.verificationUrl();
}

test("a first tab that is hidden still gets the session, and the second tab says where", async ({
  page,
  farPhone,
}) => {
  const url = await scanSignIn(page, farPhone);
  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  const tab = await newTab(page.context(), url);
  expect(await digitsOf(tab)).toBe(await digitsOf(page));
  await farPhone.approve(await digitsOf(tab));
  await expect(page).toHaveURL("/mailbox");
  await expect(stepOf(tab)).toHaveText("You are logged in");
  await inspect(tab, "address-finished");
});

test("a first tab that has stalled loses the login to the second tab, with no alarm", async ({
  page,
  farPhone,
}) => {
  let wake;
  const stalled = new Promise((resolve) => (wake = resolve));
  await page.route("**/finalize", (route) => stalled.then(() => route.continue()));
  const tab = await newTab(page.context(), await scanSignIn(page, farPhone));
  await farPhone.approve(await digitsOf(tab));
  await expect(tab).toHaveURL("/mailbox");
  wake();
  await expect(stepOf(page)).toHaveText("The login went on in the other tab");
});

test("the URL may be typed over the page that opened a pop-up, or after its tab was closed", async ({
  page,
  farPhone,
}) => {
  await page.goto("/login");
  const dialog = await openDialog(page);
  await farPhone.authenticate(await linkOf(dialog));
  const url = await farPhone.verificationUrl();
  await expect(stepOf(dialog)).toHaveText("One more step: look at your phone");
  await Promise.all([dialog.waitForEvent("close"), page.goto(url)]);
  await farPhone.approve(await digitsOf(page));
  await expect(page).toHaveURL("/notes");

  await page.context().clearCookies();
  const next = await scanSignIn(page, farPhone);
  await page.close({ runBeforeUnload: true });
  const tab = await newTab(page.context(), next);
  await farPhone.approve(await digitsOf(tab));
  await expect(tab).toHaveURL("/mailbox");
});

test("a relay cannot choose where the person lands", async ({ attacker, page, phone }) => {
  // The person's own earlier login has left a note, which belongs to another login.
  await page.goto(SIGN_IN);
  const own = {
    sessionId: "A".repeat(43),
    from: "/",
    finish: { success: "/mailbox" },
    until: 2 ** 50,
  };
  await page.evaluate(
    (note) => (localStorage["crosslogin first page"] = note),
    JSON.stringify(own),
  );
  await attacker.goto("/crosslogin/signin?return=/notes");
  await phone.authenticate(await linkOf(attacker));
  await page.goto(await phone.verificationUrl());
  await phone.approve(await digitsOf(page));
  await expect(page).toHaveURL("/welcome");
});

for (const [ending, end, heading] of [
  ["a refusal", (phone) => phone.tap("This isn’t me"), "Login refused"],
  ["Cancel", (_, page) => page.getByRole("button", { name: "Cancel" }).click(), "Login cancelled"],
  [
    "wrong digits",
    async (phone, page) => {
      const wrong = (await digitsOf(page)) === "13" ? "31" : "13";
      await phone.approve(wrong);
      await phone.page.getByText("Attempts left").waitFor();
      await phone.approve(wrong);
    },
    "Wrong digits",
  ],
])
  test(`after ${ending}, the page starts again where the person began`, async ({
    page,
    farPhone,
  }) => {
    await page.goto(await scanSignIn(page, farPhone));
    await digitsOf(page);
    await farPhone.shows("Type the browser’s two digits");
    await end(farPhone, page);
    for (const screen of [page, farPhone.page]) await expect(stepOf(screen)).toHaveText(heading);
    await page.getByRole("button", { name: "Start again" }).click();
    await expect(page).toHaveURL(SIGN_IN);
    await page.locator("#qr").waitFor();
  });

test.describe(() => {
  test.use({ loginTtl: 3 });

  test("the page follows a login that expires @waits", async ({ page, farPhone }) => {
    const tab = await newTab(page.context(), await scanSignIn(page, farPhone));
    await expect(stepOf(tab)).toHaveText("Time is up");
    await tab.getByRole("button", { name: "Start again" }).click();
    await expect(tab).toHaveURL(SIGN_IN);
  });
});

test("a URL without its code, or with a capital, leads to the login", async ({
  page,
  farPhone,
}) => {
  const code = (await scanSignIn(page, farPhone)).slice(-9);
  await page.goto("/Crosslogin/go");
  await expect(stepOf(page)).toHaveText("This address is not complete");
  await inspect(page, "address-incomplete");
  await page.getByRole("textbox").fill(` ${code.toLowerCase().replace("-", " ")}`);
  await page.keyboard.press("Enter");
  await digitsOf(page);
  await page.reload();
  await page.getByRole("button", { name: "Yes, go on" }).click();
  await farPhone.approve(await digitsOf(page));
  await expect(page).toHaveURL("/mailbox");
});

test.describe("in SPA mode", () => {
  test("the page keeps running, and gets its token", async ({ page, farPhone }) => {
    await page.goto("/");
    await addCaller(page);
    const dialog = await openDialog(page, "Call");
    await farPhone.authenticate(await linkOf(dialog));
    const tab = await newTab(page.context(), await farPhone.verificationUrl());
    await farPhone.approve(await digitsOf(tab));
    expect(await outcomeOf(page)).toHaveProperty("token");
    await expect(stepOf(tab)).toHaveText("You are logged in");
  });

  test.describe("with one window", () => {
    test.beforeEach(async ({ page }) => {
      await page.addInitScript(withOneWindow);
      await page.addInitScript(() => (localStorage["crosslogin one window"] = "yes"));
    });

    async function approveOverThePage(page, phone) {
      await phone.authenticate(await linkOf(page));
      await expect(stepOf(page).last()).toHaveText("One more step: look at your phone");
      await page.goto(await phone.verificationUrl());
      await phone.approve(await digitsOf(page));
    }

    test("a page that calls resume gets its token when it is loaded again", async ({
      page,
      context,
      farPhone,
    }) => {
      await page.goto("/login");
      await page.getByLabel("Token").check();
      await page.getByRole("button", { name: "Log in with another device" }).click();
      await approveOverThePage(page, farPhone);
      await expect(page).toHaveURL("/notes");
      await expect(page.locator("header")).toContainText("Annabel");
      await farPhone.shows("The browser is logged in");
      expect((await context.cookies()).map(({ name }) => name)).not.toContain("crosslogin");
    });

    test("any other page gets its token at the next press, with no new scan", async ({
      page,
      farPhone,
    }) => {
      const call = () =>
        addCaller(page).then(() => page.getByRole("button", { name: "Call" }).click());
      await page.goto("/?deep=link");
      await call();
      await approveOverThePage(page, farPhone);
      await page.getByRole("button", { name: "Back to the page" }).click();
      await expect(page).toHaveURL("/?deep=link");
      await call();
      expect(await outcomeOf(page)).toMatchObject({ account: { name: "Annabel" } });
      expect(await page.evaluate(() => sessionStorage["crosslogin handed back"])).toBeUndefined();
    });
  });
});

test("with manual advance, the dialog shows its digits once the phone asks for them", async ({
  page,
  farPhone,
}) => {
  await page.goto("/");
  await addCaller(page, { advance: "manual" });
  const dialog = await openDialog(page, "Call");
  const press = (name) => dialog.getByRole("button", { name }).click();
  await farPhone.authenticate(await linkOf(dialog));
  await farPhone.shows("Now look at the browser");
  await press("I have logged in on my phone");
  await digitsOf(await newTab(page.context(), await farPhone.verificationUrl()));
  await press("My phone asks for digits");
  await farPhone.approve(await digitsOf(dialog));
  await press("I have approved");
  expect(await outcomeOf(page)).toHaveProperty("token");
});

test.describe("in Dutch, 320 px wide with text at 200%", () => {
  test.use({ locale: "nl" });

  /** Returns the text that is off screen, and the words of buttons that are broken over two lines. */
  function unreadable() {
    const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode())
      for (const { 0: word, index } of walker.currentNode.data.matchAll(/\S+/g)) {
        const range = new Range();
        range.setStart(walker.currentNode, index);
        range.setEnd(walker.currentNode, index + word.length);
        const lines = [...range.getClientRects()];
        const isBroken =
          lines.length > 1 && walker.currentNode.parentElement.closest("button, strong");
        if (isBroken || lines.some(({ left, right }) => left < 0 || right > innerWidth))
          found.push(word);
      }
    return found;
  }

  test("the phone’s screens are readable", async ({ page, farPhone }) => {
    const screen = farPhone.page;
    const expectReadable = async (view) => {
      await screen.locator(`[data-view=${view}]`).waitFor();
      await screen.evaluate(() => (document.documentElement.style.fontSize = "200%"));
      expect(await screen.evaluate(unreadable), view).toEqual([]);
      await saveScreenshot(screen, `phone-large-text-${view}`);
    };
    await screen.setViewportSize({ width: 320, height: 640 });
    await page.goto(SIGN_IN);
    await screen.goto(await linkOf(page));
    await expectReadable("confirm");
    await screen.locator(".primary").tap();
    await expectReadable("join");
    await screen.locator(".way button").tap();
    await expectReadable("address");
    await page.goto(await screen.locator("#address").textContent());
    await expectReadable("digits");
  });
});
