// Lists a release's routes, and the commands, flags, variables and values of its programs.
// It also copies the proxy files. Run it in that release's built checkout: node surface.js FOLDER

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { programs, root } from "../../browser/support/programs.js";
import { hasPublicInternals } from "./release.js";

const say = (name, ...words) => execFileSync(join(programs, name), words).toString();
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const write = (name, lines) => writeFileSync(join(process.argv[2], name), `${lines.join("\n")}\n`);

function describe(...command) {
  const help = say(...command, "-h");
  const words = [
    ...all(help, /^ +(?:-\w, )?(--[\w-]+)/gm),
    ...all(help, /\[env: (\w+)/g),
    ...all(help, /\[possible values: (.*?)\]/g).flatMap((list) => list.split(", ")),
  ];
  const below = all(help.match(/^Commands:\n(.*?)\n\n/ms)?.[1] ?? "", /^ {2}(\S+)/gm);
  const more = below.filter((name) => name !== "help").map((name) => describe(...command, name));
  return [`${command.join(" ")}: ${words.join(" ")}`, ...more.flat()];
}

write(
  "flags.txt",
  ["crosslogin", "browser-sim", "app-sim"].flatMap((name) => describe(name)),
);

// These are the only routes that are not under the base path.
const wellKnown = ["/.well-known/crosslogin", "/.well-known/openid-configuration"];
const described = Object.entries(JSON.parse(say("crosslogin", "openapi")).paths);
const paths = described.filter(([path]) => !wellKnown.includes(path));
const files = readFileSync(join(root, "server/src/pages/files.rs"), "utf8");
const pages = [...all(files, /\("([\w-]+)", web!/g), "go/{code}"];
write("routes.txt", [
  ...paths.flatMap(([path, item]) =>
    ["get", "post"]
      .filter((method) => item[method])
      .map((method) => `${method.toUpperCase()} ${path.slice(1)}`),
  ),
  ...[...pages, "client.js", ...wellKnown].map((route) => `GET ${route}`),
]);

for (const file of ["deploy/nginx.conf", "deploy/Caddyfile"])
  cpSync(join(root, file), join(process.argv[2], file));

if (hasPublicInternals) write("scripts.json", [JSON.stringify(assets(), null, 2)]);

/**
 * Returns each path under `assets`, with the names that the file exports.
 * @returns {Record<string, string[]>}
 */
function assets() {
  const listed = [
    ...all(files.match(/const ASSETS.*?\];/s)[0], /"([\w./-]+)"/g),
    "shared/style.css",
  ];
  const exported = listed.map((file) => {
    const source = readFileSync(join(root, "server/web", file), "utf8");
    const declared = all(source, /^export (?:async )?\w+ (\w+)/gm);
    const inLists = all(source, /\bexport ?\{(.*?)\}/gs).flatMap((list) =>
      all(list, /(\w+)\s*(?:,|$)/g),
    );
    return [file, [...declared, ...inLists]];
  });
  // The server generates these modules from its message catalogues.
  const catalogues = ["login", "account", "admin", "refusals", "login.en", "login.nl"];
  const generated = catalogues.map((name) => [`words/${name}.js`, ["language", "words"]]);
  return Object.fromEntries([...exported, ...generated]);
}
