import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DEFAULT_MARKERS } from "../src/conflict/hunks";
import { mapSides } from "../src/conflict/sides";
import { gitLineMerge } from "../src/git/merging/merge-file";
import { mergeTexts, resolveConflicts } from "../src/index";
import { holds } from "./support/arbitraries";
import { block } from "./support/sandbox";
import { afterKeys, fileOf, textAfterKeys } from "./support/session";
import { conflicted, diverged, KEYS, resolver, unmerged } from "./support/terminal";

const STYLES = ["merge", "diff3", "zdiff3"];

const bytes = (texts) => mapSides(texts, (text) => Buffer.from(text));
const marked = (texts, style) =>
  Buffer.from(gitLineMerge(bytes(texts), { ...DEFAULT_MARKERS, style }).content);

/** The wanted lines that are not there, in their order. */
function missingFrom(lines, wanted) {
  let at = 0;
  return wanted.filter((line) => (at = lines.indexOf(line, at) + 1) === 0);
}

/** The base, and what each side appends to it. */
const APPENDED = {
  "a.css": [".a {\n  color: red;\n}\n", "\n.b {\n  margin: 0;\n}\n", "\n.c {\n  top: 0;\n}\n"],
  "ci.yml": [
    "steps:\n  - run: a\n    shell: bash\n",
    "  - run: b\n    shell: bash\n",
    "  - run: c\n    shell: bash\n",
  ],
  "a.js": ["go();\n", "if (a) {\n  x();\n}\n", "if (b) {\n  y();\n}\n"],
};

describe.each(STYLES)("--both, in the style %s", (style) => {
  test.each([false, true])("stages each side's whole insertion (driver: %s)", (installed) => {
    const files = Object.entries(APPENDED).map(([name, [base, ours, theirs]]) => [
      name,
      [base, base + ours, base + theirs],
    ]);
    const box = diverged(
      {
        ...Object.fromEntries(files),
        "a.txt": ["a\n", "a\nshared\nours\n", "a\nshared\ntheirs\n"],
      },
      { "merge.conflictStyle": style },
    );
    if (installed) box.mergeward(["install"]);
    box.tryGit("merge", "topic");
    expect([box.mergeward(["resolve", "--both"]).status, unmerged(box)]).toEqual([0, []]);
    for (const [name, parts] of Object.entries(APPENDED))
      expect(box.read(name)).toBe(parts.join(""));
    expect(box.read("a.txt")).toBe("a\nshared\nours\ntheirs\n");
  });
});

/** Long enough for Git to split a conflict at it. */
const body = (indent, end = "") =>
  ["one", "two", "three", "four"].map((name) => `${indent}${name}${end}\n`).join("");

/** For each kind of file: its start, an item with a name and a value, what parts items, its end. */
const KINDS = {
  "a.css": ["", (n, v) => `.${n} {\n${body("  ", ": 0;")}  top: ${v};\n}\n`, "\n", ""],
  "a.yml": ["steps:\n", (n, v) => `- id: ${n}\n${body("  ", ": 0")}  x: ${v}\n  y: 0\n`, "", ""],
  "b.yml": ["on:\n", (n, v) => `  - uses: x\n    with:\n      ${n}: ${v}\n    y: 0\n`, "\n", ""],
  "a.js": [
    "",
    (n, v) => `/**\n * ${n}\n */\nif (${n}) {\n${body("  ", ";")}  f(${v});\n}\n`,
    "\n",
    "",
  ],
  "b.js": ["", (n, v) => `add({\n  id: "${n}",\n  text: \`\n${body("")}${v}\n\`,\n});\n`, "", ""],
  "a.ts": ["class A {\n", (n, v) => `  @Input()\n  ${n} = ${v};\n`, "", "}\n"],
  "a.json": [
    "[\n",
    (n, v) => `  {\n    "id": "${n}",\n    "x": ${v},\n    "y": 0\n  }\n`,
    ",",
    "]\n",
  ],
  "b.json": ["{\n", (n, v) => `  "${n}": ${v}\n`, ",", "}\n"],
  "a.html": ["<ul>\n", (n, v) => `<li>\n<b>${n}</b>\n${body("")}${v}\n</li>\n`, "", "</ul>\n"],
  "a.jsx": [
    "<A>\n",
    (n, v) => `  <B\n    ${n}\n  >\n${body("    ")}    ${v}\n  </B>\n`,
    "",
    "</A>;\n",
  ],
  "a.md": [
    "# A\n\n",
    (n, v) => `## ${n}\n\n\`\`\`sh\n${body("")}${v}\n\`\`\`\n\nSee above.\n`,
    "\n",
    "",
  ],
  "a.txt": ["People\n\n", (n, v) => `Name: ${n}\nRoom: ${v}\nRole: staff\n`, "\n", ""],
  "a.sh": ["", (n, v) => `if ${n}; then\n  echo ${v}\nfi\n`, "", ""],
};

test("both sides' new items come whole, by every way to take both", () => {
  const values = (minLength) => fc.array(fc.nat(1), { minLength, maxLength: 2 });
  const insertions = fc.record({
    path: fc.constantFrom(...Object.keys(KINDS)),
    above: values(1),
    below: values(0),
    ours: values(1),
    theirs: values(1),
    style: fc.constantFrom(...STYLES),
    lineEnd: fc.constantFrom("\n", "\r\n"),
  });
  const property = fc.property(insertions, ({ path, style, lineEnd, ...lists }) => {
    const [start, item, gap, end] = KINDS[path];
    const text = (...names) => {
      const items = names.flatMap((name) => lists[name].map((v, at) => item(name + at, v)));
      const joined = items.join(gap).replaceAll("\n,", ",\n");
      return (start + joined + end).replaceAll("\n", lineEnd);
    };
    const [base, ours, theirs] = [[], ["ours"], ["theirs"]].map((own) =>
      text("above", ...own, "below"),
    );
    const content = marked({ base, ours, theirs }, style);
    const file = fileOf(content, bytes({ base, ours, theirs }), path);
    fc.pre(file.conflicts.length > 0);
    const both = text("above", "ours", "theirs", "below");
    const reversed = text("above", "theirs", "ours", "below");
    expect(resolveConflicts(content.toString(), "both", { path, base })).toBe(both);
    expect([textAfterKeys(file, "b"), textAfterKeys(file, "B")]).toEqual([both, reversed]);
    expect(textAfterKeys(file, "bu")).toBe(content.toString());
    expect(textAfterKeys(file, "bpt")).toBe(theirs);
    const lines = (all) => all.replaceAll(",", "").split(lineEnd).filter(Boolean).toSorted();
    expect(missingFrom(lines(textAfterKeys(file, "lot\r")), lines(both))).toEqual([]);
    const suggested = textAfterKeys(file, "s");
    if (suggested !== content.toString()) expect(lines(suggested)).toEqual(lines(both));
  });
  return holds(property, 80);
});

test("no line of a side is lost or put out of order, whatever the sides did", () => {
  const line = fc.constantFrom(..."a|b|  c|  d|x {|{|}|  }||- e|# f|```|/*|*/".split("|"));
  const text = fc.array(line, { maxLength: 9 }).map((all) => all.map((one) => `${one}\n`).join(""));
  const path = fc.constantFrom("a.md", "a.js");
  const words = (all) => all.split(/,?\n/).filter(Boolean);
  const property = fc.property(text, text, text, path, (base, ours, theirs, name) => {
    const { content } = mergeTexts(
      { base, ours, theirs },
      { auto: "off", lines: "diff3", path: "a" },
    );
    for (const options of [{ path: name, base }, {}]) {
      const both = words(resolveConflicts(content, "both", options));
      for (const side of ["ours", "theirs"])
        expect(missingFrom(both, words(resolveConflicts(content, side)))).toEqual([]);
    }
  });
  return holds(property, 300);
});

test.each([
  [
    "an import",
    "a.js",
    "go();\n",
    (own) => `import s from "s";\n${own}\ngo();\n`,
    'import N from "N";\n',
  ],
  ["a last statement", "a.js", "go();\n", (own) => `go();\n${own}done();\n`, "N();\n"],
  ["a heading", "a.md", "# A\n\n## 1\n", (own) => `# A\n\n## 2\n\n${own}\n## 1\n`, "- N\n"],
  ["a key", "a.yml", "a: 1\n", (own) => `a: 1\nenv:\n${own}  z: 1\n`, "  N: 1\n"],
  [
    "the old body below a changed line",
    "a.md",
    "# A\n\ntext\n",
    (own) => `${own}\ntext\n`,
    "# N\n",
  ],
  ["an old item", "a.js", "f({\n  a,\n});\n", (own) => `f({\n  a,\n${own}});\n`, "  N,\n"],
])("%s that both sides have stays single", (_, path, base, around, item) => {
  const [ours, theirs] = ["o", "t"].map((name) => item.replaceAll("N", name));
  for (const style of STYLES) {
    const content = marked({ base, ours: around(ours), theirs: around(theirs) }, style).toString();
    expect(resolveConflicts(content, "both", { path, base })).toBe(around(ours + theirs));
  }
});

test("old lines that Git took into a conflict, to join two, stay single and in place", () => {
  const around = (first, second) => `${first}\nold();\n${second}`;
  const texts = { base: around("", ""), ours: around("a\n", "b\n"), theirs: around("c\n", "d\n") };
  const file = fileOf(marked(texts, "merge"), bytes(texts));
  expect([file.conflicts.length, textAfterKeys(file, "b")]).toEqual([
    1,
    around("a\nc\n", "b\nd\n"),
  ]);
});

test.each(STYLES)("the library needs no base for closing lines and list entries: %s", (style) => {
  for (const [base, ours, theirs] of Object.values(APPENDED)) {
    const content = marked({ base, ours: base + ours, theirs: base + theirs }, style).toString();
    expect(resolveConflicts(content, "both")).toBe(base + ours + theirs);
  }
  const renamed = `${block("f(a) {\n", "f(b) {\n")}  old();\n}\n`;
  expect(resolveConflicts(renamed, "both")).toBe("f(a) {\nf(b) {\n  old();\n}\n");
});

test("a part of a split insertion that is decided stays so", () => {
  const [, item] = KINDS["a.css"];
  const texts = { base: "", ours: item("o", 1), theirs: item("t", 2) };
  const file = fileOf(marked(texts, "merge"), bytes(texts), "a.css");
  expect(file.conflicts).toHaveLength(2);
  expect(textAfterKeys(file, "nob")).toBe(item("o", 1) + item("t", 1));
  const [work] = afterKeys([file], ["l", "escape"]).works.values();
  expect(work.file.conflicts).toHaveLength(2);
});

test("b on the screen stages both rules", async () => {
  const [base, ours, theirs] = APPENDED["a.css"];
  const box = conflicted({ "a.css": [base, base + ours, base + theirs] });
  const screen = await resolver(box);
  await screen.press("b", "write and stage");
  await screen.finish(`${KEYS.enter}q`);
  expect(`${box.git("show", ":a.css")}\n`).toBe(base + ours + theirs);
});

test("a result whose braces no longer pair is not staged, also where nothing parses the file", () => {
  const box = conflicted({ "a.java": [..."abc"].map((name) => `.${name} {\n  top: 0;\n}\n`) });
  expect(box.mergeward(["resolve", "--both"]).stdout).toContain("a.java:1: This { is not closed.");
  expect(unmerged(box)).toEqual(["a.java"]);
});
