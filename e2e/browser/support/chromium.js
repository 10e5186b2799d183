// Launch options for the two builds of Chromium that the tests use.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** @param {string[]} names */
const onPath = (names) =>
  names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** The whole browser, for tests of the extension, a profile's settings, caches or the camera. */
export const chromiumOptions = {
  executablePath: process.env.CHROMIUM || onPath(["chromium", "chromium-browser"]),
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-sync",
    "--disable-quic",
    // Tests talk to loopback alone.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1",
  ],
};

/** The same engine without the browser's interface, if installed. Its windows open far sooner. */
export const headlessShellOptions = {
  ...chromiumOptions,
  executablePath:
    process.env.CHROMIUM || onPath(["chromium-headless-shell"]) || chromiumOptions.executablePath,
};
