// Builds extension/dist, and the zip beside it.

import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

import { build } from "esbuild";
import { zipSync } from "fflate";

process.chdir(import.meta.dirname);
rmSync("dist", { recursive: true, force: true });
cpSync("static", "dist", { recursive: true });
cpSync("../server/web/shared/style.css", "dist/style.css");
for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) cpSync(`../${name}`, `dist/${name}`);
cpSync("../node_modules/uqr/LICENSE", "dist/LICENSE-uqr");

const languages = readdirSync("../server/words").map((file) => file.replace(".json", ""));
for (const language of languages) {
  const { login, extension } = JSON.parse(readFileSync(`../server/words/${language}.json`, "utf8"));
  const words = JSON.stringify({ login, extension }, null, 2);
  writeFileSync(`dist/words-${language}.js`, `export default ${words};\n`);
}

/**
 * Replaces the message modules that the server generates. Each replacement loads only the person's
 * language.
 * @type {import("esbuild").Plugin}
 */
const catalogues = {
  name: "catalogues",
  setup(build) {
    build.onResolve({ filter: /\/words\/\w+\.js$/ }, ({ path }) => ({
      path: basename(path, ".js"),
      namespace: "words",
    }));
    build.onLoad({ filter: /./, namespace: "words" }, ({ path }) => ({
      contents: `
        const asked = navigator.languages.map((tag) => tag.split("-")[0]);
        export const language = asked.find((tag) => ${JSON.stringify(languages)}.includes(tag)) ?? "en";
        const catalogue = await import(chrome.runtime.getURL(\`words-\${language}.js\`));
        export const words = catalogue.default.${path};`,
    }));
  },
};

/**
 * Bundles entry points without minifying them, so that the installed extension can be audited.
 * @param {"iife" | "esm"} format
 * @param {string[]} names
 */
function bundle(format, names) {
  const entryPoints = names.map((name) => `src/${name}.js`);
  return build({
    entryPoints,
    format,
    bundle: true,
    absWorkingDir: import.meta.dirname,
    outdir: "dist",
    charset: "utf8",
    plugins: [catalogues],
  });
}

// Content scripts cannot be modules.
await bundle("iife", ["page", "bridge", "background"]);
await bundle("esm", ["dialog", "settings"]);

const files = readdirSync("dist").map((name) => [name, readFileSync(`dist/${name}`)]);
writeFileSync("crosslogin-extension.zip", zipSync(Object.fromEntries(files)));
console.log("Built extension/dist and extension/crosslogin-extension.zip");
