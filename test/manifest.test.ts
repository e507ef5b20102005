import { describe, expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";

const print = (manifest) => `${JSON.stringify(manifest, null, 2)}\n`;
const nested = ([key, ...rest], value) => ({
  [key]: rest.length > 0 ? nested(rest, value) : value,
});

/** What stands at `field` after a merge of three values there. `null` for a conflict. */
function settled(field, values, options = {}) {
  const [base, ours, theirs] = values.map((value) => print({ name: "p", ...nested(field, value) }));
  const [forwards, backwards] = [
    { base, ours, theirs },
    { base, ours: theirs, theirs: ours },
  ].map((sides) => {
    const { clean, content } = mergeTexts(sides, {
      path: "package.json",
      lines: "diff3",
      ...options,
    });
    return clean ? field.reduce((value, key) => value[key], JSON.parse(content)) : null;
  });
  expect(backwards).toBe(forwards);
  return forwards;
}

describe("a range that both sides changed", () => {
  // Base, ours, theirs; then the result, and the result with "versions": "higher".
  test.each([
    ["^1.0.0", "^1.2.0", "^1.4.0", "^1.4.0", "^1.4.0"],
    ["^1.0.0", "^1.9.0", "^1.10.0", "^1.10.0", "^1.10.0"],
    ["^1.0.0", "^2.0.0", "^2.1.0", "^2.1.0", "^2.1.0"],
    ["^1.0.0", "^1.2.0", "1.4.0", "1.4.0", "1.4.0"],
    ["^1.0.0-rc.1", "^1.0.0-rc.2", "^1.0.0-rc.10", "^1.0.0-rc.10", "^1.0.0-rc.10"],
    ["npm:hoe@^1.0.0", "npm:hoe@^1.2.0", "npm:hoe@^1.4.0", "npm:hoe@^1.4.0", "npm:hoe@^1.4.0"],
    ["workspace:^1.0", "workspace:^1.2", "workspace:^1.4", "workspace:^1.4", "workspace:^1.4"],
    ["^1.0.0", "^1.2.0", "^2.0.0", null, "^2.0.0"],
    ["^0.1.0", "^0.2.0", "^0.4.0", null, "^0.4.0"],
    ["1.0.0", "1.2.0", "1.4.0", null, "1.4.0"],
    ["^1.0.0", "~1.2.0", "^1.2.5", null, "^1.2.5"],
    ["^1.0.0", "^1.2.0", "^1.4.0-beta.1", null, "^1.4.0-beta.1"],
    ["^1.0.0", "^1.2.0 || ^2.0.0", "^1.4.0", null, "^1.4.0"],
    ["^1.4.0", "^1.2.0", "^1.6.0", null, null],
    ["^1.4.0", "^1.2.0", "^1.3.0", null, null],
    ["^1.0.0", "1.0.0", "^1.4.0", null, null],
    ["^1.0.0", "^1.0.0 || ^2.0.0", "^1.4.0", null, null],
    ["^1.0.0", "latest", "^1.4.0", null, null],
    ["^1.0.0", "npm:hoe@^1.2.0", "^1.4.0", null, null],
    ["github:a/b#v1.0.0", "github:a/b#v1.2.0", "github:a/b#v1.4.0", null, null],
  ])("%s to %s and %s", (base, ours, theirs, atSafe, withHigher) => {
    const [field, values] = [
      ["dependencies", "axe"],
      [base, ours, theirs],
    ];
    expect(settled(field, values)).toBe(atSafe);
    expect(settled(field, values, { versions: "higher" })).toBe(withHigher);
  });

  test.each([
    ["devDependencies.axe", "^1.4.0"],
    ["peerDependencies.axe", "^1.4.0"],
    ["engines.node", "^1.4.0"],
    ["pnpm.overrides.axe", "^1.4.0"],
    ["config.axe", null],
  ])("in %s gives %s", (field, result) => {
    expect(settled(field.split("."), ["^1.0.0", "^1.2.0", "^1.4.0"])).toBe(result);
  });
});

test("the higher of two raised versions is only a suggestion", () => {
  const raised = ["1.0.0", "1.1.0", "1.0.1"];
  expect(settled(["version"], raised)).toBe(null);
  expect(settled(["version"], raised, { versions: "higher" })).toBe("1.1.0");
  expect(settled(["version"], raised, { auto: "all" })).toBe("1.1.0");
  expect(settled(["version"], ["1.1.0", "1.0.9", "1.2.0"], { auto: "all" })).toBe(null);
});

test("the rest of the file is merged by key, and a conflict there stays", () => {
  const manifest = (license, dependencies) => print({ license, private: true, dependencies });
  const sides = {
    base: manifest("MIT", { axe: "^1.0.0" }),
    ours: manifest("MIT", { axe: "^1.2.0", hoe: "1" }),
    theirs: manifest("ISC", { axe: "^1.4.0", saw: "1" }),
  };
  const options = { path: "packages/a/package.json" };
  expect(mergeTexts(sides, options)).toMatchObject({
    content: manifest("ISC", { axe: "^1.4.0", hoe: "1", saw: "1" }),
    rules: expect.arrayContaining(["ranges"]),
  });
  const { clean, content } = mergeTexts(
    { ...sides, ours: sides.ours.replace("MIT", "0BSD") },
    options,
  );
  expect([clean, content.match(/"axe.*/g)]).toEqual([false, ['"axe": "^1.4.0",']]);
});
