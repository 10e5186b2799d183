#!/usr/bin/env node
// Runs the server's program as the `crosslogin` command.

import { spawn } from "node:child_process";

import { programPath } from "./program.js";

const child = spawn(programPath(), process.argv.slice(2), { stdio: "inherit" });
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
  process.on(signal, () => child.kill(signal));
child.on("exit", (status) => process.exit(status ?? 1));
