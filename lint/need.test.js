// Runs `scripts/need` as on a machine that has none of the tools, with stand-ins for apt and Python.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

const REAL_PROGRAMS = ["bash", "chmod", "dirname", "flock", "mkdir"];

const STAND_INS = {
  id: "echo 0",
  "apt-get": '[ "$1" = update ] || echo "$4" >>"$INSTALLED"',
  // This Python lacks `ensurepip`, so apt is needed on the way to a venv.
  python3: `[ "$2" = venv ] || exit 1
    mkdir -p "$3/bin"
    echo 'echo "\${5%==*}" >>"$INSTALLED"' >"$3/bin/pip"
    chmod +x "$3/bin/pip"`,
};

/** Only a run that waits for its own lock takes this long. */
const DEADLOCK_MS = 30_000;

test("one run installs tool after tool without waiting for its own lock", (context) => {
  const root = mkdtempSync(join(tmpdir(), "need-"));
  context.after(() => rmSync(root, { recursive: true }));
  const bin = join(root, "bin");
  mkdirSync(bin);
  execFileSync("bash", ["-c", `ln -s $(type -P ${REAL_PROGRAMS.join(" ")}) "$0"`, bin]);
  for (const [name, body] of Object.entries(STAND_INS)) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  // The script locks its own file and installs beside its folder, so the test runs a copy.
  const need = join(bin, "need");
  copyFileSync(join(import.meta.dirname, "../scripts/need"), need);

  const installed = join(root, "installed");
  execFileSync(need, ["chromium", "headless-shell", "ruff", "caddy"], {
    env: { PATH: bin, INSTALLED: installed },
    stdio: "ignore",
    timeout: DEADLOCK_MS,
  });

  assert.deepEqual(readFileSync(installed, "utf8").trim().split("\n"), [
    "chromium",
    "chromium-headless-shell",
    "python3-venv",
    "ruff",
    "caddy",
  ]);
});
