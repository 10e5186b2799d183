// The admin page's list of applications, with the settings to paste into each application.

import { control, item } from "../account/list.js";
import { on, pathOf } from "../account/page.js";
import { printable } from "../protocol/values.js";
import { element, find } from "../shared/dom.js";
import { fill } from "../shared/sentences.js";
import { words } from "../words/admin.js";
import { copyable, filledForm, listIn, manageable, managedNote, showResult } from "./forms.js";
import { Section, ask, say } from "./section.js";

/** @import { AdminAction, AdminRequest, AdminService, ClientSettings, ClientView } from "../types/api.js" */

const messages = words.clients;
/** @type {("origins" | "path_groups" | "redirect_uris" | "logout_uris")[]} */
const LINE_LIST_FIELDS = ["origins", "path_groups", "redirect_uris", "logout_uris"];

/**
 * @param {AdminService} service
 * @returns {Section<"clients"> & {register: (request: AdminRequest<"add_client" | "renew_secret">) => Promise<void>}}
 */
export function applications(service) {
  /** @type {Section<"clients">} */
  const section = new Section("clients", (client) => {
    const { name, origins, redirect_uris, groups, path_groups = [] } = client.settings;
    const allowedGroups =
      groups.length > 0 ? fill(messages.only, { groups: groups.join(", ") }) : messages.everybody;
    const facts = [allowedGroups, ...origins, ...path_groups, ...redirect_uris].join(" · ");
    const row = item(name, facts, client.managed ? words.managed : undefined);
    return manageable(row, name, () => [
      ...managedNote(client),
      editor(client),
      actions(client),
      ...values(client, service),
    ]);
  });

  /**
   * @param {AdminRequest<"add_client" | "renew_secret">} request A request whose reply may contain
   *   a client secret.
   */
  async function register(request) {
    say("");
    const { client, secret } = await ask(request).catch((error) => {
      // The request may have succeeded and its reply been lost. The reloaded list then shows the
      // application, with the button that issues a new client secret.
      section.load().catch(() => {});
      throw error;
    });
    showResult(messages.values, client.settings.name, values(client, service, secret));
    await section.load();
  }

  /**
   * @param {ClientView} client
   * @returns {HTMLElement}
   */
  function editor({ id, settings }) {
    const lists = Object.fromEntries(
      LINE_LIST_FIELDS.map((field) => [field, settings[field]?.join("\n") ?? ""]),
    );
    const form = filledForm("client", {
      ...settings,
      ...lists,
      groups: settings.groups.join(", "),
      acr_values: settings.acr_values?.join(", ") ?? "",
    });
    find("[name=public]", form).toggleAttribute("disabled", true);
    on(form, (fields) => {
      const changed = { ...settingsIn(fields), public: settings.public };
      /** @type {AdminAction} */
      const request = { action: "change_client", id, was: settings, settings: changed };
      return section.change(request, words.saved).catch(async (error) => {
        if (error.body?.reason === "client_stale") await section.load();
        throw error;
      });
    });
    return form;
  }

  /**
   * @param {ClientView} client
   * @returns {HTMLElement}
   */
  function actions({ id, settings, uses_oidc }) {
    const agrees = (/** @type {string} */ question) =>
      confirm(fill(question, { name: printable(settings.name) }));
    const renew = control(messages.renew, settings.name, async () => {
      if (agrees(messages.renewQuestion)) await register({ action: "renew_secret", id });
    });
    const remove = control(messages.remove, settings.name, async () => {
      if (agrees(messages.removeQuestion))
        await section.change({ action: "remove_client", id }, messages.removed);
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
  return Object.assign(section, { register });
}

/**
 * @param {Record<string, string>} fields
 * @returns {Partial<ClientSettings>}
 */
function settingsIn(fields) {
  const lists = Object.fromEntries(
    LINE_LIST_FIELDS.map((field) => [field, listIn(fields[field], "\n")]),
  );
  return {
    ...fields,
    ...lists,
    groups: listIn(fields.groups, ","),
    // The server refuses an unknown value, and names the values that it has.
    acr_values: /** @type {ClientSettings["acr_values"]} */ (listIn(fields.acr_values, ",")),
    public: Boolean(fields.public),
    popup: Boolean(fields.popup),
    always_borrowed: Boolean(fields.always_borrowed),
    offline_access: Boolean(fields.offline_access),
    backchannel_logout_uri: fields.backchannel_logout_uri.trim() || undefined,
  };
}

/**
 * @param {ClientView} client
 * @param {AdminService} service
 * @param {string | null} [secret]
 * @returns {HTMLElement[]}
 */
function values({ id, settings, uses_oidc, unencrypted }, { issuer, oidc }, secret) {
  const parts = [];
  if (settings.origins.length > 0)
    parts.push(
      element("p", {}, messages.proxyHow),
      copyable(messages.logoutLink, issuer + pathOf("logout")),
    );
  if (!uses_oidc) return parts;
  if (!oidc) parts.push(element("p", { className: "note alarm" }, messages.providerOff));
  if (unencrypted) parts.push(element("p", { className: "note alarm" }, messages.unencrypted));
  parts.push(copyable("Issuer", issuer), copyable("Client ID", id));
  if (secret) parts.push(copyable("Client secret", secret), element("p", {}, messages.secretOnce));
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
    ...more.map(([label, value]) => copyable(label, value)),
  );
  return [...parts, element("details", {}, element("summary", {}, messages.more), rest)];
}
