// Answers the Rust checks: a line of JSON names a function and its argument, and a line comes back.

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
