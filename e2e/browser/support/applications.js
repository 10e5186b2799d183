// Other people's applications, as OpenID Connect clients of the server under test.

import { randomBytes } from "node:crypto";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { root } from "./programs.js";
import { untilServing } from "./provider.js";

const secret = () => randomBytes(24).toString("hex");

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
    OIDCProviderMetadataURL ${issuer}/.well-known/openid-configuration
    OIDCClientID ${client.client_id}
    OIDCClientSecret ${client.client_secret}
    OIDCRedirectURI ${origin}/private/back
    OIDCCryptoPassphrase ${secret()}
    ${rules}`,
  );
  run("/usr/sbin/apache2", "-f", join(folder, "apache.conf"), "-X");
  await untilServing(origin);
}

/** Starts Synapse, which sends a browser that has logged in to `returnOrigin`. */
export async function startSynapse({ run, folder }, { issuer, origin, client, returnOrigin }) {
  const { port } = new URL(origin);
  const provider = {
    idp_id: "home",
    idp_name: "Home",
    issuer,
    // Synapse otherwise insists on https, also on localhost.
    skip_verification: true,
    client_id: client.client_id,
    client_secret: client.client_secret,
    scopes: ["openid", "profile"],
    backchannel_logout_enabled: true,
    user_mapping_provider: { config: { localpart_template: "{{ user.preferred_username }}" } },
  };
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
    oidc_providers: [provider],
  };
  // JSON is YAML too.
  writeFileSync(join(folder, "synapse.yaml"), JSON.stringify(settings));
  const program = join(root, ".tools/synapse/bin/synapse_homeserver");
  run("/usr/bin/env", "no_proxy=localhost", program, "-c", join(folder, "synapse.yaml"));
  await untilServing(origin);
}
