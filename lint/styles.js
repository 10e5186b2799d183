// Refuses the CSS that a supported browser lacks, unless an enclosing @supports tests for it.

import { data, lacking, part, partsOf } from "./floor.js";

const { properties, selectors, types, "at-rules": atRules } = data.css;

const functions = new Map(
  [types.color, types.image, types.gradient, types["easing-function"], types].flatMap(partsOf),
);

function unitFeature(unit) {
  const size = { d: "dynamic", l: "large", s: "small" }[unit.match(/^([dls])v/)?.[1]];
  if (size) return types.length[`viewport_percentage_units_${size}`];
  return part(types.length, unit.startsWith("cq") ? "container_query_length_units" : unit);
}

/**
 * Yields [text, feature] for each feature in a CSS value. The value is scanned as text, because the
 * parser leaves custom properties unparsed.
 */
function* featuresOf(property, value) {
  const bare = value.replace(/"[^"]*"|'[^']*'|url\([^)]*\)|\/\*.*?\*\/|#\w+|--[\w-]+/gs, " ");
  for (const [, unit, word, call] of bare.matchAll(/\d([a-z]+)|([a-z][\w-]*)(\()?/g)) {
    if (unit) yield [unit, unitFeature(unit)];
    else if (call) yield [`${word}(`, functions.get(word)];
    else yield [word, part(property, word) ?? part(types.global_keywords, word)];
  }
}

export default {
  meta: {
    type: "problem",
    messages: {
      lacking:
        "{{name}} is not in {{browsers}}. Avoid it, or put it in an @supports that names it.",
    },
  },
  create(context) {
    const { sourceCode } = context;
    const textOf = (node) => sourceCode.getText(node).toLowerCase();

    const isGuarded = (node, name) =>
      sourceCode.getAncestors(node).some((above, index, all) => {
        if (above.type !== "Atrule" || above.name !== "supports") return false;
        const condition = textOf(above.prelude);
        if ((all[index + 1] ?? node) === above.prelude) return true;
        return !/\b(not|or)\b/.test(condition) && condition.includes(name);
      });

    const check = (node, name, feature) => {
      const browsers = lacking(feature);
      if (!browsers || isGuarded(node, name)) return;
      const shown = name.replace("(", "()");
      context.report({ loc: node.loc, messageId: "lacking", data: { name: shown, browsers } });
    };

    return {
      Declaration(node) {
        // iOS has no cursor to style.
        if (node.property === "cursor") return;
        const property = part(properties, node.property);
        // A vendor-prefixed property is meant only for the browsers that support it.
        if (!node.property.startsWith("-")) check(node, node.property, property);
        const known = lacking(property) ? undefined : property;
        for (const [name, feature] of featuresOf(known, textOf(node.value)))
          check(node, name, feature);
      },
      "PseudoClassSelector, PseudoElementSelector"(node) {
        if (node.name.startsWith("-")) return;
        check(node, `:${node.name}`, part(selectors, node.name));
        if (node.name === "not" && node.children?.[0].children.length > 1)
          check(node, "A list in :not", selectors.not.selector_list);
      },
      Nth(node) {
        if (node.selector) check(node, " of ", selectors["nth-child"].of_syntax);
      },
      "Rule Rule, Rule Atrule, NestingSelector": (node) =>
        check(node, "Nesting", selectors.nesting),
      Atrule: (node) => check(node, `@${node.name}`, part(atRules, node.name)),
      FeatureRange: (node) => check(node, "A range in a query", atRules.media.range_syntax),
      Feature: (node) => check(node, node.name, part(atRules.media, node.name)),
    };
  },
};
