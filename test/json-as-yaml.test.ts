import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isCollection, parse, parseDocument, visit } from "yaml";
import { takeSide } from "../src/conflict/hunks";
import { mapSides } from "../src/conflict/sides";
import { openYaml } from "../src/merge/kinds/yaml/yaml";
import { FOLDER, readCase } from "./support/merge-fixtures";

const NOT_AS_YAML = new Set([
  // YAML has comments, so a key that is there twice is always a fault.
  "verify/comment-keys-in-json",
  // YAML knows these items by their `name`, and merges them rightly. JSON is in doubt.
  "replaced-items/array-shifted-against-edit",
  // The rule for a pattern that was rewritten throughout reads the tree of JS.
  "old-forms/folder-renamed-in-json",
  // Only the kind for package.json knows what these values mean to npm.
  "manifest/one-package-added-to-two-sections",
  "names-in-use/script-removed-against-a-new-caller",
]);

const jsonCases = readdirSync(FOLDER)
  .flatMap((kind) => readdirSync(join(FOLDER, kind)).map((name) => `${kind}/${name}`))
  .filter((name) => readdirSync(join(FOLDER, name)).some((file) => file.startsWith("base.json")))
  .filter((name) => !NOT_AS_YAML.has(name));

/** In block style, with the same comments and blank lines. */
function asYaml(json) {
  const text = json.toString().replace(/(?<=^|\s)\/\/(?= )/gm, "#");
  if (text === "") return "";
  const document = parseDocument(text, { uniqueKeys: false });
  visit(document, (_, node) => {
    if (isCollection(node)) node.flow = node.items.length === 0;
  });
  return document.toString({ lineWidth: 0 });
}

test.each(jsonCases)("%s has the same verdict as YAML", (name) => {
  const { sides, expected, options } = readCase(join(FOLDER, name));
  const input = { auto: "safe", lineEnd: "\n", ...options, texts: mapSides(sides, asYaml) };
  const { hunks } = openYaml(input).combine();
  const isClean = hunks?.every(({ kind }) => kind === "clean");
  // As a string, so that the order of the keys counts.
  const meaningOf = (yaml) => JSON.stringify(parse(yaml, { uniqueKeys: false }));
  expect(isClean ? meaningOf(takeSide(hunks, "ours")) : "a conflict").toBe(
    expected ? meaningOf(asYaml(expected)) : "a conflict",
  );
});
