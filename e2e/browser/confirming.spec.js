// A session at a desk has the phone confirm its actions, on the demo site.

import {
  addCaller,
  digitsOf,
  expect,
  inspect,
  linkOf,
  openDialog,
  outcomeOf,
  test as base,
} from "./support/fixtures.js";

const test = base.extend({
  /** A desktop browser without a passkey, which the phone has let in as borrowed. */
  async desk({ page, phone }, use) {
    await page.goto("/crosslogin/signin?return=/notes");
    await phone.authenticate(await linkOf(page));
    await phone.approve(await digitsOf(page));
    await expect(page).toHaveURL("/notes");
    await use(page);
  },
});

/** The phone is on a confirmation's first screen, reads `text` there and beside the digits, and confirms. */
async function confirm(phone, desk, text) {
  await expect(phone.page.locator(".action")).toContainText(text);
  await phone.shows("Did you ask for this?");
  await phone.tap("Confirm with a passkey");
  const digits = await digitsOf(desk);
  await expect(phone.page.locator(".action")).toContainText(text);
  await phone.approve(digits);
}

test("the demo’s payment is made once, after the phone has shown it", async ({ desk, phone }) => {
  await desk.getByRole("link", { name: "Pay Bo" }).click();
  await desk.getByRole("button", { name: "Pay 250 euros to Bo" }).click();
  await phone.page.goto(await linkOf(desk));
  await expect(phone.page.getByText("Jotter asks you to confirm:")).toBeVisible();
  await inspect(desk, "confirm-page");
  await inspect(phone.page, "phone-confirm-payment");
  await confirm(phone, desk, "Pay 250 euros to Bo");
  await expect(desk.getByText("Bo has been paid")).toBeVisible();
  await desk.reload();
  await expect(desk.getByText("Bo has been paid")).toHaveCount(0);
});

test("a borrowed computer opens the account page and makes a change, with one scan", async ({
  desk,
  phone,
}) => {
  // The virtual authenticator answers the page's autofill request, which makes another session.
  await phone.page.goto("/crosslogin/signin");
  await expect(phone.page).not.toHaveURL(/signin/);
  await desk.goto("/crosslogin/account");
  await desk.getByRole("button", { name: "Show my account, with my phone" }).click();
  await phone.page.goto(await linkOf(desk));
  await inspect(desk, "account-confirming");
  await confirm(phone, desk, "account page");
  await expect(desk.getByText(/open this page on your phone/)).toBeVisible();
  await inspect(desk, "account-confirmed");

  await desk.getByRole("button", { name: "End all other sessions" }).click();
  await confirm(phone, desk, "End all your sessions except");
  await expect(
    desk.getByText("Every other session that this one can end has ended."),
  ).toBeVisible();
});

test("an administrator with only a phone works at a desk, and a refusal changes nothing", async ({
  desk,
  phone,
  run,
  folder,
}) => {
  const database = `--database=sqlite://${folder}/site.db`;
  await run("crosslogin", "accounts", "promote", "Annabel", database).exits(0);
  await desk.goto("/crosslogin/admin");
  await desk.getByRole("button", { name: "Confirm on my phone" }).click();
  await phone.page.goto(await linkOf(desk));
  await confirm(phone, desk, "admin page");

  const invite = async (name) => {
    await desk.getByRole("textbox", { name: "User name", exact: true }).fill(name);
    await desk.getByRole("button", { name: "Make the invitation" }).click();
  };
  await desk.getByText("Invite someone").click();
  await invite("<i>Mallory</i>");
  await expect(phone.page.locator(".action")).toContainText("<i>Mallory</i>");
  await inspect(phone.page, "phone-confirm-invite");
  await expect(desk.getByText("you need not scan again")).toBeVisible();
  await desk.getByRole("button", { name: "Cancel" }).click();
  await expect(desk.getByText("Cancelled. Nothing was changed.")).toBeVisible();
  await invite("Bo");
  await confirm(phone, desk, "Bo");
  await expect(desk.getByRole("heading", { name: "Invitation for Bo" })).toBeVisible();
  await expect(desk.getByText("Mallory")).toHaveCount(0);
});

test("a page runs a confirmation in the dialog, without leaving", async ({ desk, phone }) => {
  const data = { action: "show" };
  const { id } = await (await desk.request.post("/crosslogin/confirm/account", { data })).json();
  await addCaller(desk, { confirmation: id });
  const dialog = await openDialog(desk, "Call");
  await phone.page.goto(await linkOf(dialog));
  await confirm(phone, dialog, "account page");
  expect(await outcomeOf(desk)).toMatchObject({ token: id });
  expect((await desk.request.post("/crosslogin/account", { data })).status()).toBe(200);
});

test("a phone that declines says that nothing was confirmed", async ({ desk, phone }) => {
  await desk.goto("/pay");
  await desk.getByRole("button", { name: "Pay 250 euros to Bo" }).click();
  await phone.page.goto(await linkOf(desk));
  await phone.shows("Did you ask for this?");
  await phone.tap("Cancel");
  await phone.shows("Nothing was confirmed");
  await expect(phone.page.getByText("not logged in")).toHaveCount(0);
});

base.describe("with one window, on another network than the phone", () => {
  base.use({ ignoreNear: true });

  base(
    "a change is made although the page was left for the verification URL",
    async ({ page, phone, run, folder }) => {
      const typeUrlAndApprove = async () => {
        await page.goto(await phone.verificationUrl());
        await phone.approve(await digitsOf(page));
      };
      const confirmAtUrl = async (text) => {
        await expect(phone.page.locator(".action")).toContainText(text);
        await phone.tap("Confirm with a passkey");
        await typeUrlAndApprove();
      };
      await run(
        "crosslogin",
        "accounts",
        "promote",
        "Annabel",
        `--database=sqlite://${folder}/site.db`,
      ).exits(0);
      await page.goto("/crosslogin/signin?return=/crosslogin/admin");
      await phone.authenticate(await linkOf(page));
      await typeUrlAndApprove();
      await page.getByRole("button", { name: "Confirm on my phone" }).click();
      await phone.page.goto(await linkOf(page));
      await confirmAtUrl("admin page");

      await page.getByText("Invite someone").click();
      await page.getByRole("textbox", { name: "User name", exact: true }).fill("Bo");
      await page.getByRole("button", { name: "Make the invitation" }).click();
      await confirmAtUrl("“Bo”");
      await expect(page.getByRole("heading", { name: "Invitation for Bo" })).toBeVisible();

      await page.goto("/crosslogin/account");
      await page.getByRole("button", { name: "Show my account, with my phone" }).click();
      await confirmAtUrl("account page");
      await page.getByRole("button", { name: "Rename" }).click();
      await page.locator("[name=label]").fill("Old phone");
      await page.keyboard.press("Enter");
      await confirmAtUrl("Old phone");
      await expect(
        page.getByText("The change that your phone has confirmed is made."),
      ).toBeVisible();
      await expect(page.locator("#credentials")).toContainText("Old phone");
    },
  );
});
