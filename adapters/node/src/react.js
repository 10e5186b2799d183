// `<cross-login>` and its script, as a React component.

import { Fragment, createElement } from "react";

/**
 * @param {{next?: string}} properties `next` is the path to go to after the login.
 * @returns {import("react").ReactElement}
 */
export function CrossLogin({ next }) {
  const script = { type: "module", async: true, src: "/crosslogin/element.js" };
  return createElement(
    Fragment,
    null,
    createElement("script", script),
    createElement("cross-login", { next }),
  );
}
