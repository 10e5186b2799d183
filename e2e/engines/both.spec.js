// The journeys that are the same in Firefox and in WebKit, with app-sim scanning the screen.

import { expect, test } from "./support/fixtures.js";
import {
  DEMO_BUTTON,
  SIGN_IN,
  copyLink,
  expectNotes,
  expectWindows,
  openDialog,
} from "./support/steps.js";

for (const [mode, ending] of [
  ["refresh", "page’s address"],
  ["SPA", "Token"],
]) {
  test(`the hosted dialog logs in, in ${mode} mode`, async ({ engine, baseURL, approve }) => {
    await engine.goto(`${baseURL}/login`);
    await engine.click(ending, "label");
    await engine.evaluate(() => (document.body.dataset.kept = "yes"));
    const { opener, url } = await openDialog(engine);
    expect(url).toContain(`${baseURL}/crosslogin/dialog`);
    await approve("dialog", opener);

    await expectNotes(engine, baseURL);
    await expectWindows(engine, 1);
    expect(await engine.evaluate(() => "kept" in document.body.dataset)).toBe(mode === "SPA");
    expect(await engine.send("GetCookies")).toHaveLength(mode === "SPA" ? 0 : 1);
  });
}

test("the sign-in page shows the code and the digits itself", async ({
  engine,
  baseURL,
  approve,
}) => {
  await engine.goto(baseURL + SIGN_IN);
  await engine.find("canvas#qr");
  expect(await engine.windows()).toHaveLength(1);
  await approve("signin");
  await expectNotes(engine, baseURL);
});

test("with no window to be had, the dialog takes the tab", async ({ engine, baseURL, approve }) => {
  await engine.goto(`${baseURL}/login`);
  // A kiosk returns null. Neither browser has a setting that refuses a window after a click.
  await engine.evaluate(() => void (window.open = () => null));
  await engine.click(DEMO_BUTTON, "button");
  await engine.find("canvas#qr");
  expect(await engine.url()).toContain(`${baseURL}/crosslogin/dialog`);
  expect(await engine.windows()).toHaveLength(1);
  await approve("same-tab");
  await expectNotes(engine, baseURL);
});

test.describe(() => {
  test.use({ ignoreNear: true });

  for (const inNewTab of [true, false])
    test(`an unrecognised browser opens the verification URL ${inNewTab ? "in a new tab" : "over the first page"}, and goes on`, async ({
      engine,
      baseURL,
      run,
    }) => {
      await run("app-sim", "register", baseURL, "--name", "Annabel").exits(0);
      await engine.goto(baseURL + SIGN_IN);
      const app = run("app-sim", "scan", await copyLink(engine), "--yes", "--guard");
      const [verificationUrl] = await app.says(/http\S+\/go\/\S+/);
      const first = await engine.window();
      await engine.shows("h2", "One more step");

      if (inNewTab) await engine.follow(() => engine.send("NewWindow", { type: "tab" }));
      await engine.goto(verificationUrl);
      app.type(await engine.shows("output#digits", /^\d\d$/));
      if (inNewTab) {
        await engine.shows("h2", "You are logged in");
        await engine.switchTo(first);
      }
      await expectNotes(engine, baseURL);
    });
});
