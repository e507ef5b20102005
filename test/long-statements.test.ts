// Long statements within a block get a tree only when it is needed, which must not show in any result.
import { expect, test } from "vitest";
import { openScript } from "../src/merge/script/script";
import { nativeParser } from "../src/syntax/binding";
import { parse } from "../src/syntax/parse";
import { codeOf } from "../src/syntax/tree/code";
import { Node, nothingShared, walk } from "../src/syntax/tree/node";

const PADDING = `    wait("${"é".repeat(200)}");\n`;
const it = (name, body = "") => `  it("${name}", () => {\n${PADDING}${body}${PADDING}  });\n`;
const suite = (...parts) => `describe("all", () => {\n${parts.join("")}});\n`;

const nodesOf = (root) => {
  const nodes = [];
  walk(root, ({ type, field, start, end }) => void nodes.push(`${field} ${type} ${start}-${end}`));
  return nodes;
};

test("the tree is the one that the parser's whole answer gives", () => {
  const text = suite(
    it("a"),
    "  // Between.\n  ;\n",
    it(
      "b",
      `switch (x) { case 1: ${it("c")}${it("d")}${it("e")} default: ${it("f")}${it("g")} }\n`,
    ),
    `  @sealed class A { m() { ${it("h")}${it("i")}${it("j")} } }\n`,
    `  namespace N { export const a = 1; export function f() { ${it("k")} } @d export class B { m() { ${it("l")} } } let z; }\n`,
    `  if (a) ${it("m")} else ${it("n")} label: { ${it("o")}${it("p")} }\n`,
    it("q"),
  );
  const { program } = nativeParser().parseSync("", text, { lang: "ts" });
  const whole = new Node({ ...nothingShared(), text }, undefined, "", JSON.parse(program).node);
  expect(nodesOf(parse(text, "ts").root)).toEqual(nodesOf(whole));
});

test.each([
  ["a name that is gone", "  let x;\n", "", "    x();\n", "`x` is not defined"],
  [
    "a constant",
    "  let x = 1;\n",
    "  const x = 1;\n",
    "    x = 2;\n",
    "`x` is a constant, but is assigned to",
  ],
])("%s is found in one test among many", (_, before, after, use, message) => {
  const version = (head, body) => suite(head, it("a"), it("b"), it("c", body), it("d"), it("e"));
  const texts = { base: version(before), ours: version(after), theirs: version(before, use) };
  const { faultsIn } = openScript({ path: "a.js", texts, lineEnd: "\n" }, "js");
  expect(faultsIn(version(after, use)).map((fault) => fault.message)).toEqual([message]);
});

test.each([
  ["plain code", "use(x);", "function", "async function"],
  ["`await` as a name", "await (x);", "function", "async function"],
  ["`yield` as a name", "yield * x;", "function", "function*"],
])("a statement of two versions has the code that it has alone: %s", (_, step, ...heads) => {
  const texts = heads.map((head) => `${head} f() {\n  if (a) {\n${PADDING}${step}\n  }\n}\n`);
  const shared = nothingShared();
  expect(texts.map((text) => codeOf(parse(text, "js", shared).root))).toEqual(
    texts.map((text) => codeOf(parse(text, "js").root)),
  );
});
