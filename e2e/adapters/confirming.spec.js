// A marked session has the phone confirm an action, as docs/confirmations.md describes.

import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { addCaller, digitsOf, expect, linkOf, openDialog } from "../browser/support/fixtures.js";
import { isLoggedIn, test } from "./support/sites.js";
import { logInByPhone } from "./support/steps.js";

test.use({ stack: "gunicorn" });

const READ_RECORD = `import sqlite3, sys
print(sqlite3.connect(sys.argv[1]).execute("SELECT token_hash FROM sessions").fetchone()[0])`;

test("the phone confirms a payment through the site's own login", async ({
  page,
  phone,
  site,
  folder,
}) => {
  await logInByPhone(page, phone, site);
  // The stock site has no view that shows its session's mark.
  const record = String(
    execFileSync("python3", ["-c", READ_RECORD, join(folder, "crosslogin.db")]),
  ).trim();
  const text = "Pay 250 euros to Bo";
  const call = async (verb) => {
    const url = `http://${site.CROSSLOGIN_LISTEN}/crosslogin/private/${verb}-confirmation`;
    const headers = { authorization: `Bearer ${site.CROSSLOGIN_API_KEY}` };
    return (await page.request.post(url, { headers, data: { record, text } })).json();
  };

  await page.addScriptTag({ url: "/crosslogin/client.js" });
  const finish = { mode: "navigate", success: "/?paid" };
  await addCaller(page, { confirmation: (await call("ask")).id, finish });
  const dialog = await openDialog(page, "Call");
  await phone.page.goto(await linkOf(dialog));
  await phone.tap("Continue as ann");
  const digits = await digitsOf(dialog);
  await expect(phone.page.locator(".action")).toContainText(text);
  expect((await call("take")).status).toBe("unconfirmed");
  await phone.approve(digits);
  await expect(page).toHaveURL("/?paid");
  expect((await call("take")).status).toBe("confirmed");
  expect(await isLoggedIn(page)).toBe(true);
});
