import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkText, fixText } from "../src/index";
import { PROJECT, repository } from "./support/sandbox";

const FOLDER = join(PROJECT, "fixtures/cases");
const ENCODINGS = { "utf-8": "utf8", "utf-16-le": "utf16le", cp1252: "latin1" };

function casesOf(file) {
  return JSON.parse(readFileSync(join(FOLDER, file), "utf8")).map((sample) => {
    const encode = (text) => Buffer.from(text, ENCODINGS[sample.encoding ?? "utf-8"]);
    return { ...sample, before: encode(sample.text), after: encode(sample.fixed ?? sample.text) };
  });
}

const FILES = readdirSync(FOLDER);

describe.each(FILES)("%s", (file) => {
  test.each(casesOf(file))("$name", ({ path, executable, before, after, findings }) => {
    const found = checkText(before, { path, executable });
    expect(found.map(({ line, rule }) => [line, rule])).toEqual(findings);
    expect(Buffer.from(fixText(before, { path, executable }).content)).toEqual(after);
  });
});

test("the command finds and fixes the same in a repository that holds every case", () => {
  const cases = FILES.flatMap(casesOf).map((sample, index) => ({
    ...sample,
    path: `${String(index).padStart(4, "0")}/${sample.path}`,
  }));
  const box = repository();
  for (const { path, before, executable } of cases)
    chmodSync(box.write({ [path]: before }).path(path), executable ? 0o755 : 0o644);
  expect(box.scan()).toEqual(
    cases.flatMap(({ path, findings }) =>
      findings.map(([line, rule]) => `${path}:${line} ${rule}`),
    ),
  );
  expect(box.mergeward(["scan", "--fix"]).status).toBe(1);
  for (const { name, path, after } of cases) expect(box.bytes(path), name).toEqual(after);
});
