// Writes the pages' request and reply types from docs/openapi.json.
// With --check, it fails if the committed file differs.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { compile } from "json-schema-to-typescript";

/** @import { JSONSchema } from "json-schema-to-typescript" */
/** @typedef {{content?: Record<string, {schema?: JSONSchema}>}} Message */
/** @typedef {{requestBody?: Message, responses: Record<string, Message>}} Operation */

const OUTPUT = "server/web/types/openapi.d.ts";
const root = join(import.meta.dirname, "..");

/** @type {{paths: Record<string, {post?: Operation}>, components: {schemas: Record<string, JSONSchema>}}} */
const { paths, components } = JSON.parse(
  readFileSync(join(root, "docs/openapi.json"), "utf8"),
  // Descriptions are dropped, so that rewording one changes no type. A field that is named
  // `description` has a schema as its value, and stays.
  (key, value) => (key === "description" && typeof value === "string" ? undefined : value),
);

/**
 * Returns the schema of an object that has exactly these properties.
 * @param {Record<string, JSONSchema>} properties
 * @returns {JSONSchema}
 */
function objectWith(properties) {
  return { type: "object", properties, required: Object.keys(properties) };
}

/**
 * @param {Message} [message]
 * @returns {JSONSchema | undefined}
 */
function jsonSchemaOf(message) {
  return message?.content?.["application/json"]?.schema;
}

// Without a title, a union would be inlined and have no name.
for (const [name, schema] of Object.entries(components.schemas)) schema.title = name;

const routes = Object.entries(paths).flatMap(([path, { post }]) => {
  const request = jsonSchemaOf(post?.requestBody);
  const reply = jsonSchemaOf(post?.responses["200"]);
  return request && reply ? [[path.slice(1), objectWith({ request, reply })]] : [];
});
const refusal = { $ref: "#/components/schemas/Refusal" };
const api = objectWith({ routes: objectWith(Object.fromEntries(routes)), refusal });

const text = await compile({ ...api, components }, "Api", {
  bannerComment: "// Do not edit: `./just generate` writes this file from docs/openapi.json.",
  // With an index signature, a misspelt field would pass the type checker.
  additionalProperties: false,
  ignoreMinAndMaxItems: true,
  style: { printWidth: 100 },
});

const file = join(root, OUTPUT);
if (!process.argv.includes("--check")) writeFileSync(file, text);
else if (readFileSync(file, "utf8") !== text) {
  console.error(`${OUTPUT} is out of date. Run ./just generate.`);
  process.exit(1);
}
