// Tests the project's ESLint configuration with samples that it must refuse or allow.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { ESLint } from "eslint";

const eslint = new ESLint({ cwd: join(import.meta.dirname, "..") });

const SAMPLES = {
  "phone/sample.js": {
    refused: [
      "AbortSignal.any([])",
      "AbortSignal.timeout(1)",
      "signal.throwIfAborted()",
      "value?.throwIfAborted()",
      "signal.reason",
      "controller.signal?.reason",
      "const { reason } = signal",
      "controller.abort(why)",
      "URL.canParse(value)",
      "URL.parse(value)",
      "url.searchParams.size",
      "Object.hasOwn(value, 'a')",
      "Promise.withResolvers()",
      "value.at(-1)",
      "value.findLast(Boolean)",
      "value.toSorted()",
      "structuredClone(value)",
      "window.structuredClone(value)",
      "crypto.randomUUID()",
      "new BroadcastChannel('a')",
      "new Intl.Segmenter()",
      "new Error('a', { cause })",
      "navigator.locks",
      "navigator.userActivation",
      "navigator.storage.persist()",
      "value.showModal()",
      "element('dialog')",
      "value.requestSubmit()",
      "value.addEventListener('a', run, { signal })",
      "addEventListener('a', run, { once: true, signal: value })",
      "const options = { signal }; value.addEventListener('a', run, options)",
      "value.ariaLabel = 'a'",
      "value.role = 'a'",
      "value.inert = true",
      "element('p', { inert: true })",
      "Object.assign(value, { ariaLabel: 'a' })",
      "Object.assign(value, { role: 'a' })",
      "await value",
      "/(?<=a)b/",
      "new RegExp('(?<!a)b')",
      "/a/v",
      "class A { static {} }",
    ],
    allowed: [
      "signal.aborted; event.reason; entry.at; member.role; value.bytes = 1",
      "value.addEventListener('a', run, { once: true }); fetch(value, { signal })",
      "element('input', { className: 'a', type: 'text', inputMode: 'numeric', onclick })",
      "element('p', { role: 'a', ariaLabel: 'b' })",
      "value.replaceChildren(); value.replaceAll('a', 'b'); value ??= 1; value.hidden = true",
      "class A { static a = 1; #b = 2; #c() {} }",
      "value.bytes(); class A { bytes() {} }",
      "const structuredClone = () => {}; structuredClone()",
      "// eslint-disable-next-line floor/scripts -- guarded\nnavigator.locks?.request()",
    ],
  },
  "shared/too-old.js": {
    refused: ["let a", "(() => {})", "`a`", "export {}"],
    allowed: ["var a = function () {}"],
  },
  "vendor/sample.js": { refused: ["value.at(-1)", "class A { static {} }"], allowed: [] },
  "vendor/build.js": { refused: [], allowed: ["await process.argv.at(-1)"] },
  "shared/sample.css": {
    refused: [
      "a { color: light-dark(red, blue) }",
      ":root { --a: light-dark(red, blue) }",
      "a { color: color-mix(in srgb, red, blue) }",
      "a { color: oklch(0 0 0) }",
      ":is(a, b) {}",
      ":where(a) {}",
      "a:has(b) {}",
      ":focus-visible {}",
      "a { height: 100dvh }",
      "a { width: min(100%, 80svh) }",
      "a { rotate: 1turn }",
      "@keyframes a { to { rotate: 1turn } }",
      "a { aspect-ratio: 1 }",
      "a { accent-color: red }",
      "a { appearance: none }",
      "a { text-wrap: balance }",
      "a { overflow-wrap: anywhere }",
      "a { overflow: clip }",
      "a { b { color: red } }",
      "a { &:hover { color: red } }",
      "a { @media print { color: red } }",
      "@media (width >= 1px) {}",
      "@layer a {}",
      "@container (min-width: 1px) {}",
      "@supports (display: grid) { a { height: 1dvh } }",
      "@supports not (height: 1dvh) { a { height: 1dvh } }",
    ],
    allowed: [
      "a { display: flex; gap: 1rem; inset: 0; width: clamp(1px, 2vw, 3rem); color: #1dd }",
      "@media (min-width: 1px) and (prefers-color-scheme: dark) { a:not(b)::after {} }",
      "a { transform: rotate(1turn); content: '1dvh' }",
      "@supports (height: 1dvh) { a { min-height: 100dvh } }",
      "@supports selector(:focus-visible) { :focus-visible {} }",
      "@supports not selector(:focus-visible) { :focus {} }",
      "a {\n/* eslint-disable-next-line floor/styles -- a nicety */\ntext-wrap: balance }",
    ],
  },
};

async function complaints(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `server/web/${file}` });
  return messages.filter(({ ruleId }) => ruleId === null || /^(floor|es-x)\//.test(ruleId));
}

for (const [file, { refused, allowed }] of Object.entries(SAMPLES)) {
  for (const code of refused) {
    test(`${file} may not hold ${code}`, async () => {
      const found = await complaints(file, code);
      assert.ok(found.some(({ severity }) => severity === 2));
      // A parse error counts only if the sample parses without the restrictions, and so is no typo.
      if (found.some(({ fatal }) => fatal)) {
        assert.ok(file.endsWith(".js"));
        assert.deepEqual(await complaints("vendor/build.js", code), []);
      }
    });
  }
  for (const code of allowed) {
    test(`${file} may hold ${code}`, async () => {
      assert.deepEqual(await complaints(file, code), []);
    });
  }
}

const STYLE_SAMPLES = [
  ["[].map((it) => it);", ["id-denylist"]],
  ["export const [a, b] = [1, 2];", ["no-restricted-syntax"]],
  ["export const [a, b] = [1, 2].map((number) => -number);", []],
];

for (const filePath of ["server/web/phone/sample.js", "e2e/bench/sample.js"]) {
  for (const [code, expected] of STYLE_SAMPLES) {
    test(`in ${filePath}, ${code} breaks ${expected[0] ?? "no rule"}`, async () => {
      const [{ messages }] = await eslint.lintText(code, { filePath });
      assert.deepEqual([...new Set(messages.map(({ ruleId }) => ruleId))], expected);
    });
  }
}
