import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { addBanner, checkText, fixText, parseConflicts, splitScript } from "../src/index";
import { suspectPattern } from "../src/rules/suspect";
import { itemsOf, itemText } from "../src/syntax/items";
import { forEachChild } from "../src/syntax/node";
import { parse } from "../src/syntax/parse";
import { partsOf } from "../src/syntax/parts";
import { scriptReader } from "../src/syntax/script-reader";
import { rootTree, textOf } from "../src/syntax/tree";
import { decode, encode } from "../src/text/encoding";
import { holds, trickyBytes, trickyPath, trickyText } from "./support/arbitraries";
import { PROJECT, repository, sandbox } from "./support/sandbox";

const ownSources = () =>
  sandbox(PROJECT)
    .run("find", ["src", "-name", "*.ts*"])
    .stdout.trim()
    .split("\n")
    .map((path) =>
      parse(
        readFileSync(join(PROJECT, path), "utf8"),
        path.endsWith("x") ? "tsx" : path.endsWith(".d.ts") ? "dts" : "ts",
      ),
    );

test("decoding and encoding gives the same bytes", () =>
  holds(
    fc.property(fc.oneof(trickyBytes, fc.uint8Array()), (bytes) => {
      const decoded = decode(bytes);
      fc.pre(decoded !== undefined);
      expect(Buffer.from(encode(decoded.text, decoded))).toEqual(Buffer.from(bytes));
    }),
  ));

test("the hunks of a text are that text", () =>
  holds(
    fc.property(trickyText, (text) => {
      expect(
        parseConflicts(text)
          .hunks.map((hunk) => hunk.text)
          .join(""),
      ).toBe(text);
    }),
    2000,
  ));

test("the parts of a script are that script, and a banner goes below its header", () =>
  holds(
    fc.property(trickyText, (text) => {
      const { bom, hashbang, directives, body } = splitScript(text);
      expect(bom + hashbang + directives + body).toBe(text);
      const bannered = addBanner(text, "// banner");
      expect(bannered.startsWith(bom + hashbang + directives) && bannered.endsWith(body)).toBe(
        true,
      );
    }),
    2000,
  ));

test("a fix leaves nothing to fix, and keeps every conflict", () =>
  holds(
    fc.property(trickyBytes, trickyPath, fc.boolean(), (bytes, path, executable) => {
      const { content, findings } = fixText(bytes, { path, executable });
      expect(findings.filter(({ fixable }) => fixable)).toEqual([]);
      expect(checkText(content, { path, executable })).toEqual(findings);
      const marks = (file) =>
        decode(file)
          ?.text.replace(/#!.*/g, "")
          .replace(/[^<=>]/g, "");
      expect(marks(content)).toBe(marks(bytes));
    }),
    2000,
  ));

test("the prefilters hide no finding", () => {
  const factor = Number(process.env.FUZZ_FACTOR ?? 1);
  const files = fc
    .sample(fc.tuple(trickyPath, trickyBytes), { seed: 1, numRuns: 1500 * Math.min(factor, 10) })
    .map(([path, bytes], index) => [`${index}/${path}`, bytes])
    .filter(([path, bytes]) => checkText(bytes, { path }).length > 0);
  expect(files.length).toBeGreaterThan(500);
  const box = repository().write({
    ...Object.fromEntries(files),
    ".gitattributes": "*.js binary\n*.ts -diff\n",
  });
  const paths = files.map(([path]) => path).sort();
  const listed = (output) => output.trim().split("\n").sort();

  expect([...new Set(box.scan().map((finding) => finding.split(":")[0]))].sort()).toEqual(paths);
  const extended = ["grep", "--untracked", "-alE", "-e", suspectPattern("extended")];
  expect(listed(box.run("git", extended, { env: { LC_ALL: "C" } }).stdout)).toEqual(paths);
  const inHooks =
    '. "$0"; for file; do matches -E -e "$suspect_pattern" <"$file" && echo "$file"; done';
  expect(
    listed(box.run("sh", ["-c", inHooks, join(PROJECT, "hooks/suspect.sh"), ...paths]).stdout),
  ).toEqual(paths);
});

test("the lexer agrees with the parser on this project's source", () => {
  const CONTEXTS = { TemplateElement: "template", JSXText: "jsx-text", Identifier: "code" };
  for (const { text, language, root, comments } of ownSources()) {
    const expected = comments.map(({ start }) => [start + 2, "comment"]);
    const visit = (node) => {
      const context = node.regex
        ? "regex"
        : typeof node.value === "string" && node.type === "Literal"
          ? "string"
          : CONTEXTS[node.type];
      if (context && node.end - node.start > 3) expected.push([node.start + 1, context]);
      forEachChild(node, visit);
    };
    visit(root);
    expected.sort(([a], [b]) => a - b);
    const reader = scriptReader(text, language === "tsx");
    expect(expected.map(([offset]) => [offset, reader.readTo(offset).context])).toEqual(expected);
  }
});

test("the parts and items of every node of this project's source are its text", () => {
  const print = (tree) =>
    partsOf(tree)
      ?.map(
        (part) =>
          part.lead + (part.tree ? print(part.tree) : part.list ? printList(part.list) : ""),
      )
      .join("") ?? textOf(tree);
  const printList = (list) => {
    const { open, items, padding, close } = itemsOf(list);
    for (const { tree } of items)
      if (tree && print(tree) !== textOf(tree)) throw new Error(textOf(tree));
    return open + items.map(itemText).join("") + padding + close;
  };
  for (const parsed of ownSources()) expect(print(rootTree(parsed))).toBe(parsed.text);
});
