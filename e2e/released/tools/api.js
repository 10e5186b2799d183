// Writes a program that uses all of a release's Rust API, from rustdoc's description of it.
// Run it in that release's checkout: node api.js FOLDER

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { root } from "../../browser/support/programs.js";
import { hasPublicInternals } from "./release.js";

const LIBRARIES = ["crosslogin_protocol", "crosslogin_server"];
const SIMULATORS = ["crosslogin_sim_kit", "browser_sim", "app_sim"];
/** Rustdoc names another crate's item by the module that defines it, which is often private. */
const FOREIGN = [
  [/^(core|alloc)::/, "std::"],
  [/^std::(future|iter|ops|str)::.*::/, "std::$1::"],
  [/^std::io::error::/, "std::io::"],
  [/^std::(net|num)::\w+::/, "std::$1::"],
  [/^std::(string|option|result|vec|boxed|clone|cmp|convert|default)::(?!Inf)/, ""],
  [/^std::marker::/, ""],
  [/^serde_core::(de|ser)::/, "serde::$1::"],
  [/^rand_core::/, "rand::"],
  [/^url::/, "reqwest::"],
  [/^http::header::\w+::/, "axum::http::"],
  [/^axum::routing::Router/, "axum::Router"],
  [/^axum_core::response::\w+::/, "axum::response::"],
  [/^axum_core::extract::/, "axum::extract::"],
];
const UNSTABLE = /^(Freeze|StructuralPartialEq|UnsafeUnpin|TrivialClone)$/;
/** These traits follow from private fields, so no program can be said to rely on them. */
const INCIDENTAL = /^(Unpin|(Ref)?UnwindSafe|\w*Schema)$/;

const crates = hasPublicInternals ? [...LIBRARIES, ...SIMULATORS] : LIBRARIES;
const packages = crates.flatMap((name) => ["-p", name.replaceAll("_", "-")]);
const env = {
  ...process.env,
  RUSTC_BOOTSTRAP: crates.join(),
  RUSTDOCFLAGS: "-Zunstable-options -wjson",
};
// The target folder is separate, because RUSTC_BOOTSTRAP makes Cargo build everything again.
const flags = "--lib --no-deps --all-features --target-dir target/api".split(" ");
execFileSync("cargo", ["doc", ...flags, ...packages], { cwd: root, env });
const documents = crates.map((name) =>
  JSON.parse(readFileSync(`${root}/target/api/doc/${name}.json`)),
);

/** Maps the path at which an item is defined to the path that users write. */
const exported = new Map();
/** The description of the crate that is being read. */
let doc;
/** The type that `Self` stands for. */
let self;
/** The number of checks so far, which makes each check's name unique. */
let count = 0;
const items = documents.flatMap((document) => {
  const crate = document.index[document.root];
  return [...walk(document, crate, crate.name)];
});
const lines = items.flatMap(([document, item, path]) => ((doc = document), use(item, path)));
const head = "// Written by e2e/released/tools/api.js. It is never run: it has to compile.";
writeFileSync(join(process.argv[2], "api.rs"), [head, ...lines, ""].join("\n"));

function* walk(document, module, prefix) {
  for (let item of module.inner.module.items.map((id) => document.index[id])) {
    const { id = item.id, name = item.name } = item.inner.use ?? {};
    const path = `${prefix}::${name}`;
    const home = document.paths[id]?.path.join("::");
    item = document.index[id];
    if (item?.inner.module) yield* walk(document, item, path);
    else yield [document, item, path];
    if (item) exported.set(home, path);
  }
}

function use(item, path) {
  if (!item) return [`const _: () = { use ${path}; };`];
  const [[kind, inner]] = Object.entries(item.inner);
  self = undefined;
  if (kind === "function") return [call(inner, path)];
  if (kind === "constant") return [`const _: ${type(inner.type)} = ${path};`];
  if (kind === "trait") return [implement(inner, path)];
  const own = inner.generics.params.map(({ name }) => name);
  const whole = own.length > 0 ? `${path}<${own}>` : path;
  const check = (rest) => `fn _${next()}${parameters(inner.generics)}${rest}`;
  if (kind === "type_alias") return [check(`(it: ${whole}) -> ${type(inner.type)} { it }`)];
  const shape = kind === "struct" ? fields(item, path, inner.kind) : variants(item, path);
  const impls = inner.impls.map((id) => doc.index[id].inner.impl);
  return [
    check(`(it: ${whole}) { ${shape} }`),
    ...impls.flatMap((impl) => implemented(impl, path)),
  ];
}

function next() {
  return ++count;
}

function isOpen(item) {
  return JSON.stringify(item.attrs).includes("non_exhaustive");
}

/** Returns a pattern that names every field, and statements that pin their types. */
function pattern(item, path, kind) {
  const listed = kind.plain ?? kind.struct;
  const ids = listed?.fields ?? kind.tuple ?? [];
  const known = ids.filter((id) => id !== null).map((id) => doc.index[id]);
  const open = isOpen(item) || listed?.has_stripped_fields || known.length < ids.length;
  const bound = known.map(({ name }) => `${name}: ref _${name}`).concat(open ? [".."] : []);
  const typed = known.map(({ name, inner }) => `let _: &${type(inner.struct_field)} = _${name};`);
  return [`${path} { ${bound.join(", ")} }`, typed.join(" ")];
}

function fields(item, path, kind) {
  return pattern(item, `let ${path}`, kind).join(" = it; ");
}

function variants(item, path) {
  const arms = item.inner.enum.variants.map((id) => {
    const variant = doc.index[id];
    const [left, right] = pattern(variant, `${path}::${variant.name}`, variant.inner.variant.kind);
    return `${left} => { ${right} }`;
  });
  return `match it { ${[...arms, ...(isOpen(item) ? ["_ => {}"] : [])].join(" ")} }`;
}

function implemented({ trait, items, generics, blanket_impl, is_negative, ...impl }, path) {
  self = type(impl.for);
  if (!trait) {
    const members = items.map((id) => doc.index[id]);
    return members.map(({ name, inner }) =>
      inner.function
        ? call(inner.function, `${path}::${name}`, generics)
        : `const _: ${type(inner.assoc_const.type)} = ${path}::${name};`,
    );
  }
  const name = trait.path.split("::").at(-1);
  const generic = generics.params.some(({ kind }) => kind.type);
  if (blanket_impl || is_negative || generic || UNSTABLE.test(name) || INCIDENTAL.test(name))
    return [];
  const lifetimes = generics.params.map((lifetime) => `${lifetime.name}, `).join("");
  const bound = named(trait);
  const has = `fn has<${lifetimes}T: ${bound}>() {} has::<${self}>()`;
  return [`fn _${next()}${parameters(generics)}() { ${has} }`];
}

function call({ sig, generics, header }, path, outer = { params: [] }) {
  const names = sig.inputs.map((_, index) => `_${index}`);
  const inputs = sig.inputs.map(([, input], index) => `_${index}: ${type(input)}`);
  const all = parameters({ params: [...outer.params, ...generics.params] });
  const given = generics.params.filter(({ kind }) => kind.type && !kind.type.is_synthetic);
  const turbofish = given.length > 0 ? `::<${given.map(({ name }) => name)}>` : "";
  const result = `${path}${turbofish}(${names.join(", ")})${header.is_async ? ".await" : ""}`;
  const opaque = sig.output?.impl_trait;
  const body = opaque
    ? `fn has<'a>(_: impl ${bounds(opaque).replace("&", "&'a ")}) {} has(${result});`
    : `let _: ${type(sig.output)} = ${result};`;
  const qualifier = header.is_async ? "async " : header.is_const ? "const " : "";
  return `${qualifier}fn _${next()}${all}(${inputs.join(", ")}) { ${body} }`;
}

/** Implements only a trait's required members, so that a new member without a default is caught. */
function implement({ items }, path) {
  const members = items
    .map((id) => doc.index[id])
    .flatMap(({ name, inner }) => {
      if (inner.assoc_const) return `const ${name}: ${type(inner.assoc_const.type)} = loop {};`;
      const { sig, generics, has_body } = inner.function;
      const inputs = sig.inputs.map(
        ([argument, input]) => `${argument === "self" ? argument : "_"}: ${type(input)}`,
      );
      const where = generics.where_predicates.map(
        ({ lifetime_predicate: life, bound_predicate: bound }) =>
          life
            ? `${life.lifetime}: ${life.outlives.join(" + ")}`
            : `${type(bound.type)}: ${bounds(bound.bounds)}`,
      );
      const head = `fn ${name}${parameters(generics)}(${inputs.join(", ")}) -> ${type(sig.output)}`;
      return has_body ? [] : `${head} where ${where.join(", ")} { loop {} }`;
    });
  const stub = "#[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own;";
  return `const _: () = { ${stub} impl ${path} for Own { ${members.join(" ")} } };`;
}

function parameters({ params }) {
  const lifetimes = params.filter(({ kind }) => kind.lifetime).map(({ name }) => name);
  const types = params.filter(({ kind }) => kind.type && !kind.type.is_synthetic);
  const all = [
    ...lifetimes,
    ...types.map(({ name, kind }) => `${name}: ${bounds(kind.type.bounds)}`),
  ];
  return all.length > 0 ? `<${all.join(", ")}>` : "";
}

function bounds(list) {
  return list.map((bound) => bound.outlives ?? named(bound.trait_bound.trait)).join(" + ");
}

function named({ id, args }) {
  const home = doc.paths[id].path.join("::");
  const path = exported.get(home) ?? FOREIGN.reduce((text, rule) => text.replace(...rule), home);
  if (args?.parenthesized) {
    const { inputs, output } = args.parenthesized;
    return `${path}(${inputs.map(type)}) -> ${type(output)}`;
  }
  const { args: given = [], constraints = [] } = args?.angle_bracketed ?? {};
  const all = [
    ...given.map((argument) => argument.lifetime ?? type(argument.type)),
    ...constraints.map(({ name, binding }) => `${name} = ${type(binding.equality.type)}`),
  ];
  return all.length > 0 ? `${path}<${all.join(", ")}>` : path;
}

function type(node) {
  if (!node) return "()";
  const [[kind, inner]] = Object.entries(node);
  return {
    resolved_path: () => named(inner),
    generic: () => (inner === "Self" && self) || inner,
    primitive: () => inner,
    tuple: () => `(${inner.map((part) => `${type(part)},`).join("")})`,
    slice: () => `[${type(inner)}]`,
    array: () => `[${type(inner.type)}; ${inner.len}]`,
    borrowed_ref: () =>
      `&${inner.lifetime ? `${inner.lifetime} ` : ""}${inner.is_mutable ? "mut " : ""}${type(inner.type)}`,
    impl_trait: () => `impl ${bounds(inner)}`,
    dyn_trait: () =>
      `dyn ${[...inner.traits.map(({ trait }) => named(trait)), inner.lifetime ?? []].flat().join(" + ")}`,
  }[kind]();
}
