// Which parts of the checked-out release a pin must hold.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { root } from "../../browser/support/programs.js";

const manifest = readFileSync(join(root, "Cargo.toml"), "utf8");

/** From 0.3.0 on, the files under `assets` and the simulators' libraries are private. */
export const hasPublicInternals = /^version = "0\.[12]\./m.test(manifest);
