// The admin page. It shows one section at a time, chosen by the URL's fragment.

import { signInAddress, showProblem, start } from "../account/page.js";
import { find } from "../shared/dom.js";
import { applications } from "./applications.js";
import { events } from "./events.js";
import { invitations, people } from "./people.js";
import { ask, isLocked, say } from "./section.js";

start(async () => {
  const link = /** @type {HTMLAnchorElement} */ (find("#locked a"));
  link.href = `${signInAddress()}&direct`;
  const service = await ask({ action: "show" }).catch((error) => {
    if (!isLocked(error)) throw error;
    if (error.code === "no_session") location.replace(link.href);
    else showProblem(error);
  });
  if (!service) return;
  // From now on the sign-in link opens another tab, so that what was typed here is not lost.
  link.target = "_blank";

  const parts = [people(service), invitations(), applications(service), events()];
  const open = async () => {
    const chosen = parts.find((part) => `#${part.name}` === location.hash) ?? parts[0];
    for (const part of parts) {
      part.root.hidden = part !== chosen;
      const tab = find(`nav a[href="#${part.name}"]`);
      tab.setAttribute("aria-current", part === chosen ? "page" : "false");
    }
    find("#result").hidden = true;
    find(".problem").textContent = "";
    say("");
    await chosen.load().catch(showProblem);
  };
  addEventListener("hashchange", open);
  find("nav").hidden = false;
  await open();
});
