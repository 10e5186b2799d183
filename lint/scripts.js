// Refuses the APIs that a supported browser lacks. eslint-plugin-compat sees only globals and their members, and so misses `signal.reason` or `dialog.showModal()`. This rule also guesses an object's interface from variable and member names.

import { data, lacking, part, partsOf } from "./floor.js";

const { api } = data;
const { builtins } = data.javascript;
const interfaces = { ...api, ...builtins, ...builtins.Intl };

/** The interface that a variable or property of each name is assumed to have. */
const RECEIVERS = new Map([
  ["clipboard", api.Clipboard],
  ["credentials", api.CredentialsContainer],
  ["crypto", api.Crypto],
  ["document", api.Document],
  ["history", api.History],
  ["navigator", api.Navigator],
  ["performance", api.Performance],
  ["searchParams", api.URLSearchParams],
  ["signal", api.AbortSignal],
  ["storage", api.StorageManager],
]);

/** Methods of a too-new interface that a script can call without naming the interface. */
const UNNAMED = new Map([["showModal", api.HTMLDialogElement.showModal]]);

const elements = Object.keys(api).filter((name) => /^(HTML\w*)?Element$/.test(name));

/**
 * The features that share each member name. Too-new interfaces are left out, because the
 * rule reports them where a script names the interface.
 */
const featuresByName = new Map();
for (const [, owner] of Object.entries(interfaces).filter(([, owner]) => !lacking(owner))) {
  for (const [name, feature] of partsOf(owner)) {
    const key = name.replace(/^(\w+)_event$/, "on$1");
    featuresByName.set(key, [...(featuresByName.get(key) ?? []), feature]);
  }
}

const nameOf = (node) => node?.name ?? node?.value;
const keyOf = (node) => {
  const key = node.property ?? node.key;
  return node.computed ? key.value : key?.type === "Identifier" ? key.name : key?.value;
};
const lastName = (node) => (node.type === "MemberExpression" ? keyOf(node) : node.name);
const keysOf = (node) => node?.properties?.filter((property) => property.type === "Property") ?? [];
const globalFeature = (name) => part(api.Window, name) ?? part(interfaces, name);
const firstIfAllLacking = (features = []) => (features.every(lacking) ? features[0] : undefined);

const tagFeature = (tag, name) => {
  const own = elements.find((element) => element.toLowerCase() === `html${tag}element`);
  const found = part(api[own], name) ?? part(api.HTMLElement, name) ?? part(api.Element, name);
  return found ?? firstIfAllLacking(featuresByName.get(name));
};

function memberFeature(object, name, { called, assigned }) {
  const receiver = object && lastName(object);
  if (["window", "globalThis", "self"].includes(receiver)) return globalFeature(name);
  const known = RECEIVERS.get(/Signal$/.test(receiver) ? "signal" : receiver);
  if (part(known, name)) return known[name];
  if (/^[A-Z]/.test(receiver)) {
    const feature = part(part(api, receiver), `${name}_static`);
    return feature ?? part(part(builtins, receiver), name);
  }
  if (called) return UNNAMED.get(name) ?? firstIfAllLacking(featuresByName.get(name));
  if (/[A-Z]/.test(name)) return firstIfAllLacking(featuresByName.get(name));
  // Plain data also has fields named `at` or `role`, so a one-word name counts only when assigned.
  if (assigned) return part(api.Element, name) ?? part(api.HTMLElement, name);
}

export default {
  meta: {
    type: "problem",
    messages: {
      lacking:
        "{{name}} is not in {{browsers}}. Avoid it, or guard it and say so in a disable comment.",
    },
  },
  create(context) {
    const check = (node, name, feature) => {
      const browsers = lacking(feature);
      if (browsers) context.report({ node, messageId: "lacking", data: { name, browsers } });
    };
    const checkOptions = (options, method) => {
      for (const key of keysOf(options)) {
        const name = `options_${keyOf(key)}_parameter`;
        const feature = part(method, name) ?? part(method?.options_parameter, name);
        check(key, `The option ${keyOf(key)}`, feature);
      }
    };
    /** Resolves a variable to the expression that initialises it. */
    const literalOf = (node) => {
      for (let scope = node && context.sourceCode.getScope(node); scope; scope = scope.upper) {
        const variable = scope.set.get(node.name);
        if (variable) return variable.defs[0]?.node.init;
      }
      return node;
    };

    const ownMethods = new Set();
    const members = [];
    const checkMember = (node) => {
      const { parent } = node;
      const name = keyOf(node);
      const called = parent.callee === node;
      if (typeof name !== "string" || (called && ownMethods.has(name))) return;
      const assigned = parent.type === "AssignmentExpression" && parent.left === node;
      check(node.property, name, memberFeature(node.object, name, { called, assigned }));
    };

    return {
      "MethodDefinition, Property[value.type=/Function/]": (node) => ownMethods.add(keyOf(node)),
      MemberExpression: (node) => members.push(node),
      "Program:exit"(node) {
        members.forEach(checkMember);
        const scope = context.sourceCode.getScope(node);
        const declared = scope.variables.filter((variable) => variable.defs.length === 0);
        for (const { identifier } of [
          ...declared.flatMap((variable) => variable.references),
          ...scope.through,
        ])
          check(identifier, identifier.name, globalFeature(identifier.name));
      },
      ObjectPattern(node) {
        for (const key of keysOf(node).filter(keyOf))
          check(key, keyOf(key), memberFeature(node.parent.init, keyOf(key), {}));
      },
      CallExpression({ callee, arguments: [first, second, third] }) {
        const name = lastName(callee);
        if (name === "addEventListener") {
          checkOptions(literalOf(third), api.EventTarget.addEventListener);
        } else if (name === "focus") {
          checkOptions(literalOf(first), api.HTMLElement.focus);
        } else if (name === "abort" && first) {
          check(first, "A reason to abort", api.AbortController.abort.reason_parameter);
        } else if (name === "element" || name === "assign") {
          for (const key of keysOf(literalOf(second)).filter(keyOf)) {
            // `element()` sets these keys as attributes, which every browser supports.
            if (name === "element" && /^(role$|aria)/.test(keyOf(key))) continue;
            check(key, keyOf(key), tagFeature(nameOf(first), keyOf(key)));
          }
        }
        if (name === "element" || name === "createElement") {
          check(first, `<${first?.value}>`, part(data.html.elements, first?.value));
        }
      },
    };
  },
};
