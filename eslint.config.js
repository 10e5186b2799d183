import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", ".tools", "**/dist", "e2e/results"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // Names come from strangers, so nothing may be parsed as markup.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
  { files: ["extension/**", "e2e/**"], languageOptions: { globals: globals.webextensions } },
  {
    files: ["extension/build.js", "examples/own-login/**", "e2e/**"],
    languageOptions: { globals: globals.node },
  },
];
