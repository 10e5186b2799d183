import js from "@eslint/js";
import globals from "globals";

import floor from "./lint/config.js";
import parties from "./lint/parties.js";

const written = { files: ["**/*.{js,mjs}"], ignores: ["server/web/vendor/!(build.js)"] };

export default [
  { ignores: ["target", ".tools", "**/dist", "e2e/results"] },
  { files: ["**/*.js"], languageOptions: { globals: globals.browser } },
  { ...js.configs.recommended, ...written },
  {
    ...written,
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // Names are untrusted input, so nothing may be parsed as HTML. This prevents XSS.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
      "id-denylist": ["error", "it"],
      "no-restricted-syntax": [
        "error",
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
          message: "Declare each variable in its own statement.",
        },
      ],
    },
  },
  { files: ["extension/**", "e2e/**"], languageOptions: { globals: globals.webextensions } },
  {
    files: [
      "**/build.js",
      "adapters/node/**",
      "examples/{own-login,express,next}/**",
      "e2e/**",
      "fuzz/**",
      "lint/**",
    ],
    languageOptions: { globals: globals.node },
  },
  { files: ["examples/express/*.js"], languageOptions: { sourceType: "commonjs" } },
  ...floor,
  ...parties,
];
