/** Ways in which a merge could drop a side's work, or guess, without a word. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";
import { hasGeneratedHeader } from "../src/merge/generated";
import { lostText } from "../src/merge/script/checks/lost-text";
import { parse } from "../src/syntax/parse";
import { codeOf } from "../src/syntax/tree/code";
import { holds } from "./support/arbitraries";
import { FOLDER, readCase } from "./support/merge-fixtures";
import { edits, programAfter } from "./support/programs";
import { PROJECT } from "./support/sandbox";

const merge = (sides, path, more = {}) => mergeTexts(sides, { path, lines: "diff3", ...more });
const each = (sides, write) =>
  Object.fromEntries(Object.entries(sides).map(([side, value]) => [side, write(value, side)]));

describe("every node that holds text", () => {
  /** A statement around the text, by the name of the node in the parser's types. */
  const HOLDERS = {
    StringLiteral: (text) => `use("${text}");`,
    Directive: (text) => `"${text}";`,
    RegExpLiteral: (text) => `use(/a${text}/);`,
    TemplateLiteral: (text) => `use(\`\${a}${text}\${b}\`);`,
    TSTemplateLiteralType: (text) => `type T = \`\${A}${text}\${B}\`;`,
    JSXText: (text) => `<p>a${text}b</p>;`,
    Hashbang: (text) => `#!/bin/a${text}b`,
  };
  /** A name or a number, in which no space or punctuation can stand. */
  const SINGLE_WORDS = /Identifier|Name$|^(?:Boolean|Null|Numeric|BigInt)Literal$/;

  test("is listed here, if the parser has it", () => {
    const types = readFileSync(join(PROJECT, "node_modules/@oxc-project/types/types.d.ts"), "utf8");
    const holders = [...types.matchAll(/^export interface (\w+) extends Span \{([^]*?)^\}/gm)]
      .filter(([, , fields]) =>
        /^ {2}(?:(?:name|value|raw|directive): string|quasis:)/m.test(fields),
      )
      .map(([, name]) => name);
    expect(holders.filter((name) => !SINGLE_WORDS.test(name)).sort()).toEqual(
      Object.keys(HOLDERS).sort(),
    );
  });

  const text = fc
    .array(fc.constantFrom(" ", "\t", ";", ",", "|", "&", "()", "'", "x", "\u00a0"), {
      maxLength: 3,
    })
    .map((parts) => parts.join(""));
  const twoTexts = fc.uniqueArray(text, { minLength: 2, maxLength: 2 });

  test.each(Object.entries(HOLDERS))("%s is the same only with the same text", (_, write) =>
    holds(
      fc.property(twoTexts, (texts) => {
        const [ours, theirs] = texts.map((one) => `${write(one)}\n`);
        expect(codeOf(parse(ours, "tsx").root)).not.toBe(codeOf(parse(theirs, "tsx").root));
        const { clean, content } = merge({ base: `${write("old")}\n`, ours, theirs }, "a.tsx");
        expect(clean, content).toBe(false);
      }),
      60,
    ),
  );

  test.each(Object.entries(HOLDERS).filter(([name]) => /Literal/.test(name)))(
    "%s is missed by the last check, with no tree, if its text is lost",
    (_, write) =>
      holds(
        fc.property(twoTexts, ([old, now]) => {
          const [base, ours] = [old, now].map((one) => `${write(`-${one}`)}\n`);
          expect(lostText(base, { base, ours, theirs: base }, "tsx")).toContain("ours wrote");
          expect(lostText(`${ours.trim()} go();\n`, { base, ours, theirs: base }, "tsx")).toBe(
            undefined,
          );
        }),
        60,
      ),
  );
});

test("a statement that only one side has, among those that both added, is only suggested", () => {
  const STATEMENTS = [
    "guard();",
    "options.limit = 5;",
    "if (late) stop();",
    "const next = await take();",
  ];
  const PLACES = [
    (lines) => `${lines}run();\n`,
    (lines) => `async function f() {\nrun();\n${lines}}\n`,
    (lines) => `switch (a) {\ncase 1:\n${lines}break;\n}\n`,
  ];
  const statements = fc.shuffledSubarray(STATEMENTS, { minLength: 2 });
  holds(
    fc.property(statements, fc.nat(), fc.constantFrom(...PLACES), (all, dropped, place) => {
      const lists = { base: [], ours: all.toSpliced(dropped % all.length, 1), theirs: all };
      const sides = each(lists, (list) => place(list.map((line) => `${line}\n`).join("")));
      expect(merge(sides, "a.mjs").clean).toBe(false);
      expect(merge(sides, "a.mjs", { auto: "all" })).toMatchObject({
        content: sides.theirs,
        rules: expect.arrayContaining(["insertions"]),
      });
    }),
    60,
  );
});

describe.each(readdirSync(FOLDER))("each fixture of %s", (kind) => {
  const cases = readdirSync(join(FOLDER, kind)).map((name) => {
    const { sides, options } = readCase(join(FOLDER, kind, name));
    return { name, sides, path: options.path };
  });

  test("keeps the words of both sides, or conflicts, if both created the file", () => {
    const wordsOf = (bytes) =>
      Buffer.from(bytes)
        .toString()
        .match(/[a-z]{2,}/gi) ?? [];
    for (const { name, sides, path } of cases) {
      const { clean, content } = merge({ ...sides, base: Buffer.alloc(0) }, path);
      if (clean)
        expect(wordsOf(content), name).toEqual(
          expect.arrayContaining([sides.ours, sides.theirs].flatMap(wordsOf)),
        );
    }
  });

  test("names its guess, if only auto=all merges it", () => {
    for (const { name, sides, path } of cases) {
      const { clean, rules } = merge(sides, path, { auto: "all" });
      if (clean && !rules.some((rule) => /^(?:insertions|tokens|versions)$/.test(rule)))
        expect(merge(sides, path).clean, name).toBe(true);
    }
  });
});

test("a guess is named inside a wrapper too", () => {
  const wrappers = fc.constantFrom("f(%)", "[%]", "await (%)", "on ? % : 0");
  holds(
    fc.property(wrappers, (wrapper) => {
      const values = {
        base: "a * b + n",
        ours: wrapper.replace("%", "c * b + n"),
        theirs: "a * b + m",
      };
      const sides = each(values, (value) => `export const x = ${value};\n`);
      const { clean, rules } = merge(sides, "a.js", { auto: "all" });
      if (clean && !merge(sides, "a.js").clean) expect(rules).toContain("tokens");
    }),
    10,
  );
});

test("dollar signs in the names change no verdict and no reason", () =>
  holds(
    fc.property(edits, edits, (ours, theirs) => {
      const sides = each({ base: [], ours, theirs }, (list, side) => programAfter(list, side));
      const [plain, withDollars] = ["__", "$$"].map((mark) => {
        const renamed = each(sides, (text) => text.replace(/\b[cf]\d\b/g, (name) => name + mark));
        const { clean, remark, hunks } = merge(renamed, "a.js");
        return JSON.stringify([clean, remark, hunks.map(({ reason }) => reason)]);
      });
      expect(withDollars.replaceAll("$", "_")).toBe(plain);
    }),
    100,
  ));

test("a key that a side has twice gets the value that a side gave it, or conflicts", () => {
  const entries = fc.array(fc.tuple(fc.constantFrom("a", "b"), fc.nat(2)), {
    minLength: 1,
    maxLength: 3,
  });
  holds(
    fc.property(fc.record({ base: entries, ours: entries, theirs: entries }), (lists) => {
      const sides = each(
        lists,
        (list) => `{ ${list.map(([key, value]) => `"${key}": ${value}`).join(", ")} }\n`,
      );
      const { clean, content } = merge(sides, "a.json");
      const { base, ours, theirs } = each(sides, (text) => JSON.parse(text));
      for (const key of clean ? ["a", "b"] : [])
        for (const side of [ours, theirs].filter((one) => one[key] !== base[key]))
          expect(JSON.parse(content)[key], content).toBe(side[key]);
    }),
    600,
  );
});

test("a key that one side moves, and the other has twice, conflicts", () => {
  const sides = { base: '"a": 0, "b": 1', ours: '"b": 1, "a": 0', theirs: '"a": 0, "a": 1' };
  const texts = each(sides, (keys) => `{ ${keys} }\n`);
  expect(merge(texts, "a.json").clean).toBe(false);
});

test("a directive that both sides move among arguments stays where both put it, or conflicts", () => {
  const call = (at) =>
    `f(${["a", "b", "c"].map((name, index) => `${index === at ? "\n// @ts-expect-error" : ""}\n${name},`).join("")}\n);\n`;
  // The import makes the lines conflict, wherever the directive is. At 3 it is gone.
  const names = { base: "a", ours: "a, b", theirs: "a, c" };
  holds(
    fc.property(fc.record({ base: fc.nat(2), ours: fc.nat(3), theirs: fc.nat(3) }), (places) => {
      const sides = each(places, (at, side) => `import { ${names[side]} } from "x";\n${call(at)}`);
      expect(merge(sides, "a.ts").clean).toBe(new Set(Object.values(places)).size < 3);
    }),
    100,
  );
});

describe("the first comment of a file", () => {
  const staysOnTop = (comment) => {
    const base = "export function a() {}\n";
    const sides = { base, ours: `${comment}\n${base}`, theirs: `export function b() {}\n${base}` };
    return merge(sides, "a.js").content.startsWith(comment);
  };
  const styles = (text) => [`/** ${text} */`, `// ${text}`, `/**\n * ${text}\n */`];

  test.each([
    "Copyright 2026 Acme",
    "Copyright (c) Acme, Inc.",
    "(c) Acme",
    "@license MIT",
    "SPDX-License-Identifier: MIT",
    "Licensed under the Apache License, Version 2.0",
    "Released under the MIT license.",
    "License: MIT",
    "See the LICENSE file.",
  ])("is a licence with %s", (text) => expect(styles(text).filter(staysOnTop)).toHaveLength(3));

  test.each([
    "Checks the license key.",
    "Prints the copyright line.",
    "Whether the user is licensed.",
    "Reads the licence of a package.",
    "Computes f(c).",
  ])("is about the function with %s", (text) =>
    expect(styles(text).filter(staysOnTop)).toEqual([]),
  );

  test.each([
    "// @generated\n",
    "// Code generated by protoc-gen-ts. DO NOT EDIT.\r\n",
    "#!/usr/bin/env node\n'use strict';\n/* eslint-disable */\n// This file was automatically generated.\n",
    "/*\n * Copyright 2026 Acme\n */\n\n/**\n * AUTO-GENERATED FILE\n */\n\n",
    "/**\n * Generated by orval v7\n */\nimport a from 'a';\n",
    "---\n# Made by the generator. Do not edit by hand.\n",
    "<!-- Generated from icons.svg -->\n",
    '{\n  "//": "This file is generated.",\n',
  ])("says that it is generated in %j", (text) => expect(hasGeneratedHeader(text)).toBe(true));

  test.each([
    "// Reads the generated client.\n",
    "// Do not edit without asking.\n",
    "/** Generated by the server at login. */\nexport type Token = string;\n",
    'const header = "// @generated";\n',
    "go();\n// Code generated by hand. DO NOT EDIT.\n",
  ])("does not in %j", (text) => expect(hasGeneratedHeader(text)).toBe(false));
});

describe("YAML past a limit is merged by lines, and says so", () => {
  test.each([
    ["[", "]"],
    ["{ a: ", " }"],
    ["[a: ", "]"],
    ["- ", ""],
    ["? ", ""],
  ])("where %j nests too deep", (open, close) => {
    const nested = (depth) => {
      const base = `x:\n  ${open.repeat(depth)}1${close.repeat(depth)}\n`;
      return merge({ base, ours: `${base}a: 1\n`, theirs: `${base}b: 1\n` }, "a.yml");
    };
    expect(nested(4000).remark).toContain("nests more than 500 deep");
    expect(nested(open === "? " ? 5 : 490).clean).toBe(true);
  });
});

test("a sequence with too many edited items to pair them stays a conflict", () => {
  const edited = (length) => {
    const write = (values) =>
      Array.from({ length }, (_, at) => `- name: n${at}\n${values}`).join("");
    const values = {
      base: "  a: 0\n  b: 0\n",
      ours: "  a: 1\n  b: 0\n",
      theirs: "  a: 0\n  b: 1\n",
    };
    return merge(each(values, write), "a.yml");
  };
  expect(edited(200).clean).toBe(true);
  expect(edited(201).clean).toBe(false);
});
