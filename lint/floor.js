// Looks up features in MDN's compatibility data for the "floor": the oldest browsers that
// server/web supports, as package.json lists them.

import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

export const data = require("@mdn/browser-compat-data");

const floor = require("../package.json").browserslist.map((query) => {
  const [, name, version] = query.match(/^(\w+) >= ([\d.]+)$/);
  return { browser: name === "ios_saf" ? "safari_ios" : name, version };
});

// The versions "preview" and `false` give NaN, for which every comparison is false.
const versionNumber = (version) => {
  const [major, minor = 0] = String(version).replace("≤", "").split(".");
  return major * 100 + Number(minor);
};

const isSupportedIn = (statement, version) =>
  !(statement.flags || statement.prefix || statement.alternative_name) &&
  versionNumber(statement.version_added) <= versionNumber(version) &&
  !(versionNumber(statement.version_removed) <= versionNumber(version));

/** Names the supported browsers that lack a feature. Returns "" if none does or MDN has no data. */
export function lacking(feature) {
  const support = feature?.__compat?.support ?? {};
  return floor
    .filter(({ browser }) => support[browser])
    .filter(
      ({ browser, version }) =>
        ![support[browser]].flat().some((statement) => isSupportedIn(statement, version)),
    )
    .map(({ browser, version }) => `${data.browsers[browser].name} ${version}`)
    .join(", ");
}

/** Returns a feature's subfeatures, as [name, feature]. */
export const partsOf = (feature = {}) =>
  Object.entries(feature).filter(([name]) => name !== "__compat");

/** Returns a subfeature by name. The name comes from linted code, and may be "constructor". */
export const part = (feature, name) =>
  feature && Object.hasOwn(feature, name) ? feature[name] : undefined;
