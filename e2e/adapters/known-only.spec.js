// Known browsers only, behind each adapter that reads its settings from the environment.

import { digitsOf, expect, inspect, stepOf } from "../browser/support/fixtures.js";
import { test } from "./support/sites.js";
import { logInByPhone, scan } from "./support/steps.js";

test.use({ variables: { CROSSLOGIN_KNOWN_BROWSERS_ONLY: "true" } });

for (const stack of ["django", "express", "next"])
  test.describe(stack, () => {
    test.use({ stack });

    test("a browser is refused until the phone has added it", async ({
      page,
      context,
      phone,
      site,
    }) => {
      await scan(page, phone, site);
      await phone.tap("Continue as ann");
      for (const screen of [page, phone.page])
        await expect(stepOf(screen)).toHaveText("The browser has not been added");

      await phone.page.goto("/");
      await phone.page.goto("/crosslogin/login#add-browser");
      await expect(phone.page.getByRole("alert")).toContainText("it is a scam");
      await expect(phone.page.getByRole("button")).toHaveCount(0);

      await phone.page.goto("/");
      await phone.page.evaluate(async () => {
        await import("/crosslogin/element.js");
        const link = { href: "/crosslogin/login#add-browser", textContent: "Add a browser" };
        document.body.replaceChildren(Object.assign(document.createElement("a"), link));
      });
      await phone.page.getByRole("link").tap();
      await phone.shows("Add a browser");
      await inspect(phone.page, "phone-add-browser");
      await phone.tap("Add a browser");
      await phone.tap("Continue as ann");
      await page.goto(await phone.verificationUrl());
      await phone.approve(await digitsOf(page));
      await page.getByText("Hello, ann").waitFor();

      await context.clearCookies({ name: /^(?!.*-known$)/ });
      await logInByPhone(page, phone, site);
    });
  });
