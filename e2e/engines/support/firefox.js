// The Firefox that is installed, headless, in a new profile.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { root } from "../../browser/support/programs.js";
import { Browser } from "./browser.js";
import { connectMarionette } from "./marionette.js";
import { eventually } from "./processes.js";

const PREFERENCES = {
  "marionette.port": 0,
  // Marionette's recommended preferences would turn off the pop-up blocker and cookie protection.
  "remote.prefs.recommended": false,
  "intl.accept_languages": "en-GB",
  "privacy.userContext.enabled": true,
  "security.webauth.webauthn_enable_softtoken": true,
  "security.webauth.webauthn_enable_usbtoken": false,
  // Nothing may cover the page, or take its focus.
  "browser.aboutwelcome.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.preonboarding.enabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.startup.page": 0,
  "focusmanager.testmode": true,
  "signon.rememberSignons": false,
  "termsofuse.bypassNotification": true,
  // A busy machine may take longer than the usual seconds to act on a click.
  "dom.max_script_run_time": 0,
  "dom.user_activation.transient.timeout": 60_000,
  // Firefox must not contact Mozilla's servers.
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.newtabpage.activity-stream.showSponsored": false,
  "browser.newtabpage.activity-stream.showSponsoredTopSites": false,
  "browser.region.network.url": "",
  "browser.safebrowsing.update.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "telemetry.fog.test.localhost_port": -1,
};

/** Sends any other request to a proxy that drops it. Firefox never proxies loopback requests. */
const throughProxy = (port) => ({
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.http_port": port,
  "network.proxy.ssl": "127.0.0.1",
  "network.proxy.ssl_port": port,
  "network.proxy.allow_bypass": false,
  "network.proxy.failover_direct": false,
});

export class Firefox extends Browser {
  static async start({ processes, folder, deadEnd, preferences }) {
    const profile = join(folder, "profile");
    const lines = Object.entries({ ...PREFERENCES, ...throughProxy(deadEnd), ...preferences }).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    mkdirSync(profile);
    writeFileSync(join(profile, "user.js"), lines.join(""));

    // System access is for opening a container tab, and for reading the extension's window.
    const flags = ["--headless", "--marionette", "--remote-allow-system-access", "--no-remote"];
    processes.start(process.env.FIREFOX || "firefox-esr", [...flags, "--profile", profile], {
      MOZ_CRASHREPORTER_DISABLE: "1",
      // Without this variable, services.settings.server is ignored.
      MOZ_REMOTE_SETTINGS_DEVTOOLS: "1",
    });
    const marionette = await eventually(() =>
      connectMarionette(Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8"))),
    );
    await marionette("WebDriver:NewSession");
    return new Firefox("firefox", (command, parameters) =>
      marionette(command.includes(":") ? command : `WebDriver:${command}`, parameters),
    );
  }

  installExtension() {
    return this.send("Addon:Install", { path: join(root, "extension/dist"), temporary: true });
  }

  addAuthenticator() {
    return this.send("WebAuthn:AddVirtualAuthenticator", {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserConsenting: true,
      isUserVerified: true,
    });
  }

  /** Opens a tab in the first of Firefox's containers, and switches to that tab. */
  openContainerTab() {
    return this.follow(async () => {
      await this.send("Marionette:SetContext", { value: "chrome" });
      await this.evaluate(() => {
        window.gBrowser.addTrustedTab("about:blank", { userContextId: 1 });
      });
      await this.send("Marionette:SetContext", { value: "content" });
    });
  }
}
