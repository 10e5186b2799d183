// Other people's applications, as OpenID Connect clients of the server under test. Each is set up with
// its file in examples/recipes, which the manual prints.

import { randomBytes } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";

import { root } from "./programs.js";
import { untilServing } from "./provider.js";

const secret = () => randomBytes(24).toString("hex");

/** Returns a recipe's text with each of its example origins replaced, such as `{login: issuer}`. */
export function recipe(name, origins) {
  const text = readFileSync(join(root, "examples/recipes", name), "utf8");
  return text.replaceAll(/https:\/\/(\w+)\.example/g, (example, host) => origins[host] ?? example);
}

/** Writes a client secret where the recipes read it, as `openssl rand -hex 32 > FILE` would. */
export function writeSecret(folder, name, text = secret()) {
  mkdirSync(join(folder, "secrets"), { recursive: true });
  writeFileSync(join(folder, "secrets", name), `${text}\n`);
}

/** Starts Apache with mod_auth_openidc. `rules` say who may read the `pages` under `/private/`. */
export async function startApache({ run, folder }, { issuer, origin, client, pages, rules }) {
  // Apache gives up root before it reads its pages.
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, "pages/private"), { recursive: true });
  for (const name of pages) writeFileSync(join(folder, "pages", name), `This is ${name}.`);
  const modules = ["mpm_event", "authn_core", "authz_core", "authz_user", "auth_openidc"];
  writeFileSync(
    join(folder, "apache.conf"),
    `${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
    ServerName 127.0.0.1
    Listen ${new URL(origin).host}
    User nobody
    Group nogroup
    PidFile ${folder}/apache.pid
    DefaultRuntimeDir ${folder}
    ErrorLog ${folder}/apache.log
    DocumentRoot ${folder}/pages
    Define CLIENT_ID ${client.client_id}
    Define CLIENT_SECRET ${client.client_secret}
    Define PASSPHRASE ${secret()}
    ${recipe("apache.conf", { login: issuer, intranet: origin })}
    ${rules}`,
  );
  run("/usr/sbin/apache2", "-f", join(folder, "apache.conf"), "-X");
  await untilServing(origin);
}

/** Starts Synapse, which sends a browser that has logged in to `returnOrigin`. */
export async function startSynapse({ run, folder }, { issuer, origin, returnOrigin }) {
  const { port } = new URL(origin);
  // Synapse otherwise insists on https, also on localhost.
  const provider = `${recipe("synapse.yaml", { login: issuer })}    skip_verification: true\n`;
  writeFileSync(join(folder, "provider.yaml"), provider);
  const resources = [{ names: ["client"] }];
  const settings = {
    server_name: "localhost",
    public_baseurl: origin,
    listeners: [{ port: Number(port), bind_addresses: ["127.0.0.1"], type: "http", resources }],
    database: { name: "sqlite3", args: { database: ":memory:" } },
    media_store_path: join(folder, "media"),
    signing_key: `ed25519 a ${randomBytes(32).toString("base64").replace("=", "")}`,
    macaroon_secret_key: secret(),
    report_stats: false,
    trusted_key_servers: [],
    sso: { client_whitelist: [`${returnOrigin}/`] },
  };
  // JSON is YAML too.
  writeFileSync(join(folder, "synapse.yaml"), JSON.stringify(settings));
  const program = join(root, ".tools/synapse/bin/synapse_homeserver");
  run(...inFolder(folder), program, "-c", "synapse.yaml", "-c", "provider.yaml");
  await untilServing(origin);
}

export async function startGitea({ run, folder }, { issuer, origin }) {
  const home = join(folder, "gitea");
  mkdirSync(join(home, "custom/conf"), { recursive: true });
  writeFileSync(
    join(home, "custom/conf/app.ini"),
    `I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true
    RUN_USER = ${userInfo().username}
    [server]
    HTTP_ADDR = 127.0.0.1
    HTTP_PORT = ${new URL(origin).port}
    ROOT_URL = ${origin}/
    DISABLE_SSH = true
    OFFLINE_MODE = true
    [database]
    DB_TYPE = sqlite3
    [security]
    INSTALL_LOCK = true
    [cron.update_checker]
    ENABLED = false
    ${recipe("gitea.ini", {})}`,
  );
  const path = `PATH=${join(root, ".tools/gitea/bin")}:${process.env.PATH}`;
  const command = [...inFolder(folder), path, `HOME=${home}`, `GITEA_WORK_DIR=${home}`];
  await run(...command, "gitea", "migrate").exits(0);
  await run(...command, "sh", "-c", recipe("gitea.sh", { login: issuer })).exits(0);
  run(...command, "gitea", "web");
  await untilServing(origin);
}

export async function startOauth2Proxy({ run, folder }, { issuer, origin, upstream }) {
  const settings = recipe("oauth2-proxy.cfg", { login: issuer, photos: origin });
  writeFileSync(join(folder, "oauth2-proxy.cfg"), settings);
  run(
    ...inFolder(folder),
    join(root, ".tools/oauth2-proxy/bin/oauth2-proxy"),
    ...["--config=oauth2-proxy.cfg", `--http-address=${new URL(origin).host}`],
    ...[
      `--upstream=${upstream}`,
      `--cookie-secret=${secret().slice(0, 32)}`,
      "--cookie-secure=false",
    ],
  );
  await untilServing(origin);
}

/** Returns the start of a command that runs in `folder`, and reaches the server without a proxy. */
function inFolder(folder) {
  return ["/usr/bin/env", `--chdir=${folder}`, "no_proxy=localhost", "NO_PROXY=localhost"];
}
