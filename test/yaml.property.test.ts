import fc from "fast-check";
import { expect, test } from "vitest";
import { Document, isMap, parse, parseAllDocuments, stringify } from "yaml";
import { takeSide } from "../src/conflict/hunks";
import { openYaml } from "../src/merge/kinds/yaml/yaml";
import { holds } from "./support/arbitraries";

const key = fc.constantFrom("a", "b", "c", "d", "e", "on", "two words");
const scalar = fc.constantFrom(
  1,
  2,
  true,
  null,
  "x",
  "1",
  "k: v",
  "# no comment",
  "a: 1\n# b\n- c\n",
  "kept\n\n",
);
const { mapping, value } = fc.letrec((tie) => ({
  mapping: fc.dictionary(key, tie("value"), { minKeys: 1, maxKeys: 4, noNullPrototype: true }),
  value: fc.oneof({ maxDepth: 3 }, scalar, tie("mapping"), fc.array(scalar, { maxLength: 2 })),
}));

const isMapping = (data) => typeof data === "object" && data !== null && !Array.isArray(data);
const mappingsIn = (data) =>
  isMapping(data) ? [data, ...Object.values(data).flatMap(mappingsIn)] : [];

/** Sets or removes a key in one of the mappings, at any place among its keys. */
const edit = fc.record({
  target: fc.nat(),
  place: fc.nat(),
  key,
  to: fc.option(value, { nil: undefined }),
});

function edited(data, edits) {
  const copy = structuredClone(data);
  for (const { target, place, key, to } of edits) {
    const all = mappingsIn(copy);
    const changed = all[target % all.length];
    const entries = Object.entries(changed);
    const index = entries.findIndex(([name]) => name === key);
    const entry = to === undefined ? [] : [[key, structuredClone(to)]];
    entries.splice(index < 0 ? place % (entries.length + 1) : index, index < 0 ? 0 : 1, ...entry);
    for (const name of Object.keys(changed)) delete changed[name];
    Object.assign(changed, Object.fromEntries(entries));
  }
  return copy;
}

const style = fc.record({
  indent: fc.constantFrom(2, 4),
  indentSeq: fc.boolean(),
  commented: key,
  spaced: key,
  flow: key,
  inItem: fc.boolean(),
  bothCreated: fc.constantFrom(false, false, false, true),
});

function written(data, { commented, spaced, flow, inItem, ...options }) {
  const document = new Document(inItem ? [{ name: "item", ...data }] : data, {
    aliasDuplicateObjects: false,
  });
  const decorate = (node) => {
    for (const { key, value } of isMap(node) ? node.items : []) {
      if (key.value === commented) key.commentBefore = ` about ${commented}`;
      if (key.value === spaced) key.spaceBefore = true;
      if (key.value === flow && isMap(value)) value.flow = true;
      else decorate(value);
    }
  };
  decorate(inItem ? document.contents.items[0] : document.contents);
  return document.toString(options);
}

const CONFLICT = Symbol("conflict");

function mergeValues(base, ours, theirs) {
  const same = (a, b) => JSON.stringify(sorted(a)) === JSON.stringify(sorted(b));
  if (same(base, theirs) || same(ours, theirs)) return ours;
  if (same(base, ours)) return theirs;
  if (![base ?? {}, ours, theirs].every(isMapping)) return CONFLICT;
  const names = Object.keys({ ...ours, ...theirs });
  const entries = names.map((name) => [name, mergeValues(base?.[name], ours[name], theirs[name])]);
  return Object.fromEntries(entries.filter(([, merged]) => merged !== undefined));
}

const sorted = (data) =>
  isMapping(data)
    ? {
        entries: Object.keys(data)
          .sort()
          .map((name) => [name, sorted(data[name])]),
      }
    : data;

test("a clean merge of YAML means the three-way merge of what its sides mean", () => {
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  let [tried, clean] = [0, 0];
  const property = fc.property(mapping, edits, edits, style, (data, ourEdits, theirEdits, how) => {
    const versions = [data, edited(data, ourEdits), edited(data, theirEdits)];
    const [old, ours, theirs] = versions.map((version) => written(version, how));
    const base = how.bothCreated ? "" : old;
    const merged = openYaml({
      path: "a.yml",
      auto: "safe",
      lineEnd: "\n",
      texts: { base, ours, theirs },
    }).combine();
    tried++;
    if (!merged?.hunks) return;
    const text = takeSide(merged.hunks, "ours");
    if (merged.hunks.some(({ kind }) => kind === "conflict")) {
      for (const side of ["ours", "theirs"]) parse(takeSide(merged.hunks, side));
      return;
    }
    clean++;
    const read = (yaml) => (how.inItem ? parse(yaml)?.[0] : parse(yaml));
    expect(read(text)).toEqual(mergeValues(read(base) ?? undefined, read(ours), read(theirs)));
    expect(text.split("# about").length).toBeLessThan(
      ours.split("# about").length + theirs.split("# about").length,
    );
  });
  holds(property, 400);
  expect(clean / tried).toBeGreaterThan(0.5);
});

const stepEdit = fc.record({
  kind: fc.constantFrom("insert", "remove", "move", "set"),
  from: fc.nat(),
  to: fc.nat(),
  key: fc.constantFrom("if", "run"),
});

/** Each value holds the name of its step, so that an edit that lands in another step shows. */
function editedSteps(steps, edits, side) {
  const copy = structuredClone(steps);
  for (const [number, { kind, from, to, key }] of edits.entries()) {
    const index = from % copy.length;
    if (kind === "insert") copy.splice(to % (copy.length + 1), 0, { name: `${side}${number}` });
    if (kind === "remove") copy.splice(index, 1);
    if (kind === "move") copy.splice(to % copy.length, 0, ...copy.splice(index, 1));
    if (kind === "set") copy[index][key] = `${copy[index].name} by ${side}`;
  }
  return copy;
}

test("the items of a sequence, and documents, keep their edits and their order", () => {
  const edits = fc.array(stepEdit, { minLength: 1, maxLength: 2 });
  const steps = [..."abcde"].map((name) => ({ name, run: "same" }));
  const property = fc.property(edits, edits, fc.boolean(), (ourEdits, theirEdits, asDocuments) => {
    const versions = [
      steps,
      editedSteps(steps, ourEdits, "ours"),
      editedSteps(steps, theirEdits, "theirs"),
    ];
    const [base, ours, theirs] = versions.map((items) =>
      asDocuments ? items.map((item) => `---\n${stringify(item)}`).join("") : stringify(items),
    );
    const merged = openYaml({
      path: "a.yml",
      auto: "safe",
      lineEnd: "\n",
      texts: { base, ours, theirs },
    }).combine();
    if (!merged?.hunks?.every(({ kind }) => kind === "clean")) return;
    const result = parseAllDocuments(takeSide(merged.hunks, "ours")).flatMap((one) => one.toJS());
    const byName = (items) => Object.fromEntries(items.map((item) => [item.name, item]));
    expect(byName(result)).toEqual(mergeValues(...versions.map(byName)));
    expect(result).toHaveLength(Object.keys(byName(result)).length);
    const precedes = (items, a, b) => {
      const [first, second] = [a, b].map(({ name }) =>
        items.findIndex((item) => item.name === name),
      );
      return first >= 0 && first < second;
    };
    for (const [index, a] of result.entries())
      for (const b of result.slice(index + 1))
        expect(precedes(versions[1], b, a) && precedes(versions[2], b, a)).toBe(false);
  });
  holds(property, 300);
});
