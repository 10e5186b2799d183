// Restricts server/web to the features of the oldest supported browsers, which package.json lists.

import css from "@eslint/css";
import es from "eslint-plugin-es-x";

import scripts from "./scripts.js";
import styles from "./styles.js";

const floor = { rules: { scripts, styles } };

// The parser refuses all syntax after ES2022. These earlier features are also too new.
const NEW_SYNTAX = [
  "arbitrary-module-namespace-names",
  "class-static-block",
  "error-cause",
  "private-in",
  "regexp-d-flag",
  "regexp-lookbehind-assertions",
  "top-level-await",
];

export default [
  {
    files: ["server/web/**/*.js"],
    ignores: ["server/web/vendor/build.js"],
    plugins: { floor, "es-x": es },
    languageOptions: { ecmaVersion: 2022 },
    rules: {
      "floor/scripts": "error",
      ...Object.fromEntries(NEW_SYNTAX.map((name) => [`es-x/no-${name}`, "error"])),
    },
  },
  {
    // This script tells unsupported browsers that they are too old, so they must be able to parse
    // it.
    files: ["server/web/shared/too-old.js"],
    languageOptions: { ecmaVersion: 5, sourceType: "script" },
    // ES5 has no `catch` without a variable.
    rules: { "no-unused-vars": ["error", { caughtErrors: "none" }] },
  },
  {
    files: ["server/web/**/*.css"],
    plugins: { floor, css },
    language: "css/css",
    rules: { "floor/styles": "error" },
  },
];
