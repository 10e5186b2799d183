// The page that logs a computer out: the computer of a mailed link, or else one that this phone has
// let in. Opening the page ends nothing, because a mail scanner may open the link.

import { element, find } from "../shared/dom.js";
import { logOutButton } from "../shared/remote-logout-list.js";
import { offerRemoteLogouts } from "../shared/remote-logouts.js";
import { words } from "../words/logout.js";

const content = find(".content");
const token = new URLSearchParams(location.hash.slice(1)).get("token");

find("#host").textContent = location.host;
addEventListener("hashchange", () => location.reload());
if (token) {
  const how = element("p", {}, words.byMail);
  const advice = element("p", { className: "hint", hidden: true }, words.notYou);
  const loggedOut = () => ([how.hidden, advice.hidden] = [true, false]);
  content.append(how, logOutButton({ path: location.pathname, token }, loggedOut), advice);
} else
  offerRemoteLogouts(content).then((isAnyLoggedIn) => {
    if (!isAnyLoggedIn) content.replaceWith(element("p", {}, words.none));
  });
