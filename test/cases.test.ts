import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PROJECT, sandbox } from "./support/sandbox";

const FOLDER = join(PROJECT, "fixtures/cases");
const ENCODINGS = { "utf-8": "utf8", "utf-16-le": "utf16le", cp1252: "latin1" };

function checkScan({ path, text, findings, fixed = text, executable }, encode) {
  const box = sandbox().write({ [path]: encode(text) });
  chmodSync(box.path(path), executable ? 0o755 : 0o644);
  const done = box.mergeward(["scan", "--format", "json", "--", path]);
  const found = JSON.parse(done.stdout).findings;
  expect(found.map(({ line, rule }) => [line, rule])).toEqual(findings);
  expect(done.status).toBe(found.some(({ severity }) => severity === "error") ? 1 : 0);
  if (findings.length > 0) box.mergeward(["scan", "--fix", "--", path]);
  expect(box.bytes(path)).toEqual(encode(fixed));
}

function checkMerge({ path, base, ours, theirs, merged, auto = "safe" }, encode) {
  const box = sandbox().write({ base: encode(base), ours: encode(ours), theirs: encode(theirs) });
  const done = box.mergeward(["merge", "base", "ours", "theirs", "--path", path, "--auto", auto]);
  if (merged === null) expect(box.read("ours")).toMatch(/^<{7}[^]*^>{7}/m);
  else expect(box.bytes("ours").toString("latin1")).toBe(encode(merged).toString("latin1"));
  expect(done.status).toBe(merged === null ? 1 : 0);
}

describe.each(readdirSync(FOLDER))("%s", (file) => {
  test.each(JSON.parse(readFileSync(join(FOLDER, file), "utf8")))("$name", (sample) => {
    const encode = (text) => Buffer.from(text, ENCODINGS[sample.encoding ?? "utf-8"]);
    ("base" in sample ? checkMerge : checkScan)(sample, encode);
  });
});
