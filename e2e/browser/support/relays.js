// The three relays that docs/security.md lists as winning, for any engine. The attacker uses a real
// browser, and the victim's app-sim does whatever the fake page shows.

import { expect } from "@playwright/test";

/**
 * @typedef {object} Attacker
 * @property {(url: string) => Promise<unknown>} goto
 * @property {() => Promise<string>} link
 * @property {() => Promise<string>} digits
 * @property {(heading: string) => Promise<unknown>} shows
 * @property {(url: string) => Promise<unknown>} arrivesAt
 * @property {(script: () => unknown) => Promise<unknown>} evaluate
 */

function relay(name, { isRemote, appFlags }) {
  /** @param {Attacker} attacker */
  async function play(attacker, { run, baseURL, wins }) {
    await run("app-sim", "register", baseURL, "--name", "Annabel").exits(0);
    await attacker.goto(`${baseURL}/crosslogin/signin?return=/notes`);
    const victim = run("app-sim", "scan", await attacker.link(), "--yes", ...appFlags);
    if (wins) {
      if (isRemote && appFlags.includes("--guard")) {
        await attacker.shows("One more step: look at your phone");
        await attacker.goto((await victim.says(/http\S+\/go\/\S+/))[0]);
      }
      victim.type(await attacker.digits());
      await attacker.arrivesAt(`${baseURL}/notes`);
    } else {
      await attacker.shows("The browser has not been added");
      await victim.exits(1);
      expect(victim.output).toContain("only from its own browsers");
      expect(victim.output).not.toMatch(/\/go\/|Claimed by/);
    }
    const status = await attacker.evaluate(async () => (await fetch("/crosslogin/session")).status);
    expect(status).toBe(wins ? 200 : 401);
  }
  return { name, isRemote, play };
}

/** With `isRemote`, the server must not count the network, since both parties are on loopback. */
export const RELAYS = [
  relay("a relay from the phone’s own network", { isRemote: false, appFlags: ["--guard"] }),
  relay("a relay that is told the verification URL", { isRemote: true, appFlags: ["--guard"] }),
  relay("a relay to an app that cannot show a verification URL", { isRemote: true, appFlags: [] }),
];
