// Serves the Rust fuzz checks. Each line of JSON on standard input names a function and its
// argument, and the result is written to standard output as a line of JSON.

import { createInterface } from "node:readline";

import * as roles from "./roles.js";
import * as values from "./values.js";

/** @type {Record<string, (argument: any) => unknown>} */
const functions = { ...roles, ...values };

for await (const line of createInterface({ input: process.stdin })) {
  const [name, argument] = JSON.parse(line);
  const result = await functions[name](argument);
  process.stdout.write(`${JSON.stringify(result ?? null)}\n`);
}
