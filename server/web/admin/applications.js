// The admin page's list of applications, with the settings to paste into each application.

import { control, item } from "../account/list.js";
import { on, pathOf } from "../account/page.js";
import { printable } from "../protocol/values.js";
import { element, find } from "../shared/dom.js";
import { fill } from "../shared/sentences.js";
import { words } from "../words/admin.js";
import { copyable, filledForm, listIn, manageable, showResult } from "./forms.js";
import { Section, ask, say } from "./section.js";

/** @import { Json } from "../protocol/exchange.js" */

const text = words.clients;
const ADDRESSES = ["origins", "redirect_uris", "logout_uris"];

/**
 * @param {Json} service
 * @returns {Section}
 */
export function applications(service) {
  /** @type {Section} */
  const section = new Section("clients", (client) => {
    const { name, origins, redirect_uris, groups } = client.settings;
    const whom =
      groups.length > 0 ? fill(text.only, { groups: groups.join(", ") }) : text.everybody;
    const row = item(name, [whom, ...origins, ...redirect_uris].join(" · "));
    return manageable(row, name, () => [
      editor(client),
      actions(client),
      ...values(client, service),
    ]);
  });

  /** @param {Json} request A request whose reply may contain a client secret. */
  async function register(request) {
    say("");
    const { client, secret } = await ask(request).catch((error) => {
      // The request may have succeeded and its reply been lost. The reloaded list then shows the
      // application, with the button that issues a new client secret.
      section.load().catch(() => {});
      throw error;
    });
    showResult(text.values, client.settings.name, values(client, service, secret));
    await section.load();
  }

  /**
   * @param {Json} client
   * @returns {HTMLElement}
   */
  function editor({ id, settings }) {
    const lists = Object.fromEntries(ADDRESSES.map((it) => [it, settings[it].join("\n")]));
    const form = filledForm("client", {
      ...settings,
      ...lists,
      groups: settings.groups.join(", "),
    });
    find("[name=public]", form).toggleAttribute("disabled", true);
    on(form, (fields) => {
      const changed = { ...settingsIn(fields), public: settings.public };
      const request = { action: "change_client", id, was: settings, settings: changed };
      return section.change(request, words.saved).catch(async (error) => {
        if (error.body?.reason === "client_stale") await section.load();
        throw error;
      });
    });
    return form;
  }

  /**
   * @param {Json} client
   * @returns {HTMLElement}
   */
  function actions({ id, settings, uses_oidc }) {
    const agrees = (/** @type {string} */ question) =>
      confirm(fill(question, { name: printable(settings.name) }));
    const renew = control(text.renew, settings.name, async () => {
      if (agrees(text.renewQuestion)) await register({ action: "renew_secret", id });
    });
    const remove = control(text.remove, settings.name, async () => {
      if (agrees(text.removeQuestion))
        await section.change({ action: "remove_client", id }, text.removed);
    });
    return element(
      "div",
      { className: "row" },
      ...(uses_oidc && !settings.public ? [renew] : []),
      remove,
    );
  }

  const adding = find("details", section.root);
  const form = filledForm("client", {});
  adding.append(form);
  on(form, async (fields) => {
    await register({ action: "add_client", settings: settingsIn(fields) });
    form.reset();
    adding.removeAttribute("open");
  });
  return section;
}

/**
 * @param {Json} fields
 * @returns {Json}
 */
function settingsIn(fields) {
  const lists = Object.fromEntries(ADDRESSES.map((it) => [it, listIn(fields[it], "\n")]));
  return {
    ...fields,
    ...lists,
    groups: listIn(fields.groups, ","),
    public: Boolean(fields.public),
  };
}

/**
 * @param {Json} client
 * @param {Json} service
 * @param {string} [secret]
 * @returns {HTMLElement[]}
 */
function values({ id, settings, uses_oidc }, { issuer, oidc }, secret) {
  const parts = [];
  if (settings.origins.length > 0)
    parts.push(
      element("p", {}, text.proxyHow),
      copyable(text.logoutLink, issuer + pathOf("logout")),
    );
  if (!uses_oidc) return parts;
  if (!oidc) parts.push(element("p", { className: "note alarm" }, text.providerOff));
  parts.push(copyable("Issuer", issuer), copyable("Client ID", id));
  if (secret) parts.push(copyable("Client secret", secret), element("p", {}, text.secretOnce));
  const more = [
    ["Discovery URL", `${issuer}/.well-known/openid-configuration`],
    ["Scopes", "openid profile email"],
    ["Authorization endpoint", issuer + pathOf("oidc/authorize")],
    ["Token endpoint", issuer + pathOf("oidc/token")],
    ["Userinfo endpoint", issuer + pathOf("oidc/userinfo")],
    ["Logout endpoint", issuer + pathOf("oidc/logout")],
  ];
  const rest = element(
    "div",
    { className: "stack" },
    ...more.map(([label, it]) => copyable(label, it)),
  );
  return [...parts, element("details", {}, element("summary", {}, text.more), rest)];
}
