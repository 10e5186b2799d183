// Browsers start processes of their own, so each gets a process group that is ended as one.

import { spawn } from "node:child_process";
import { once } from "node:events";

import { expect } from "@playwright/test";

export class Processes {
  output = "";
  #started = [];

  /** Nothing is inherited but PATH: no desktop, no proxy and no settings of whoever runs this. */
  constructor(home) {
    this.env = {
      PATH: process.env.PATH,
      HOME: home,
      TMPDIR: home,
      XDG_RUNTIME_DIR: home,
      LANG: "C.UTF-8",
      // Otherwise GTK starts a D-Bus daemon, which outlives the test.
      DBUS_SESSION_BUS_ADDRESS: "disabled:",
      NO_AT_BRIDGE: "1",
    };
    process.on("exit", this.#kill);
  }

  start(program, parameters, env) {
    const child = spawn(program, parameters, { env: { ...this.env, ...env }, detached: true });
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => (this.output += text));
    this.#started.push({ child, closed: once(child, "close") });
    return child;
  }

  #kill = () => {
    for (const { child } of this.#started) {
      try {
        process.kill(-child.pid, "SIGKILL");
      } catch {
        // The process group has ended already.
      }
    }
  };

  async stop() {
    process.off("exit", this.#kill);
    this.#kill();
    await Promise.allSettled(this.#started.map(({ closed }) => closed));
  }
}

/** Retries `attempt` until it does not throw, and returns its result. */
export async function eventually(attempt) {
  let result;
  const retries = { intervals: [50, 100, 200], timeout: 60_000 };
  await expect(async () => (result = await attempt())).toPass(retries);
  return result;
}
