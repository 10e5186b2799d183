import assert from "node:assert";
import { test } from "node:test";
import { Browser, logInWithPhone } from "crosslogin/testing";

test("a phone logs a computer in", async () => {
  const phone = new Browser(`http://localhost:${process.env.PORT ?? 3000}`);
  const { csrfToken } = await (await phone.fetch("/api/auth/csrf")).json();
  const body = new URLSearchParams({ csrfToken, username: "ann", password: "tutorial password" });
  await phone.fetch("/api/auth/callback/credentials", { method: "POST", body });
  const computer = await logInWithPhone(phone);
  assert.match(await (await computer.fetch("/")).text(), /Hello, ann/);
});
