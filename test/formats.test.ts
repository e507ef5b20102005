import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { spawn } from "@lydell/node-pty";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { RULES } from "../src/rules/catalog";
import { block, CLI, PROJECT, sandbox } from "./support/sandbox";

const NASTY = "a,b: 100%\n::error::\x1b[2J[x].js";
const files = () =>
  sandbox().write({
    [NASTY]: block("\x1b]0;title\x07\n"),
    "cli.js": "// c\n#!/usr/bin/env node\n",
  });

test("text gives the place, the lines, the remedy and a summary", () => {
  expect(files().mergeward(["scan", "cli.js"]).stdout).toBe(`\
cli.js:2:1: error hashbang-displaced: The hashbang is not at the start of the file, so it is a syntax error.
    1 | // c
  > 2 | #!/usr/bin/env node
  Run: mergeward scan --fix cli.js

1 error and 0 warnings in 1 file. --fix mends 1.
`);
});

test.each(["text", "json", "sarif", "github"])(
  "%s holds no control character from a name or a file",
  (format) => {
    const { stdout } = files().mergeward(["scan", "--format", format]);
    expect(stdout).not.toMatch(/[\0-\x08\x0b-\x1f]|^::error::/m);
  },
);

test("github gives one annotation a line", () => {
  const lines = files().mergeward(["scan", "--format", "github"]).stdout.trimEnd().split("\n");
  expect(lines).toEqual([
    expect.stringMatching(
      /^::error file=a%2Cb%3A 100%25%0A%3A%3Aerror%3A%3A[^,:]*,line=1,col=1,title=conflict-marker::Unresolved/,
    ),
    expect.stringMatching(/^::error file=cli\.js,line=2,col=1,title=hashbang-displaced::/),
  ]);
});

test("sarif is valid SARIF 2.1.0, with help for each rule", () => {
  const fromTools = createRequire(join(PROJECT, "test/tools/package.json"));
  const schema = fromTools("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  const ajv = new (fromTools("ajv"))({ schemaId: "auto", format: "full" });
  ajv.addMetaSchema(fromTools("ajv/lib/refs/json-schema-draft-04.json"));
  const report = JSON.parse(files().mergeward(["scan", "--format", "sarif"]).stdout);
  ajv.validate(schema, report);
  expect(ajv.errors).toBeNull();
  const [{ tool, results }] = report.runs;
  expect(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri)).toBe(
    NASTY,
  );
  expect(tool.driver.rules[results[1].ruleIndex]).toMatchObject({
    id: "hashbang-displaced",
    help: { text: expect.stringContaining("line 1") },
  });
});

test("colour is used on a terminal, unless NO_COLOR is set", async () => {
  const box = files();
  const onTerminal = (env) =>
    new Promise((resolve) => {
      let screen = "";
      const terminal = spawn("sh", ["-c", 'node "$0" scan cli.js; read -r _', CLI], {
        cwd: box.root,
        env: { ...box.env, ...env },
      });
      terminal.onData((data) => {
        screen += data;
        if (!screen.includes("mends 1")) return;
        terminal.kill();
        resolve(screen);
      });
    });
  expect(await onTerminal({})).toContain("\x1b[31merror");
  expect(await onTerminal({ NO_COLOR: "1" })).not.toMatch(/\x1b\[\d+m/);
  expect(box.mergeward(["scan"], { env: { CI: "true" } }).stdout).not.toContain("\x1b");
});

test("the settings schema knows every rule, and agrees with the command", () => {
  const schema = JSON.parse(readFileSync(join(PROJECT, "schema.json"), "utf8"));
  expect(Object.keys(schema.properties.rules.properties)).toEqual(RULES.map(({ id }) => id));
  const isValid = new Ajv().compile(schema);
  const samples = [
    { $schema: "x", ignore: ["a"], rules: { "hashbang-crlf": "off" }, auto: "all" },
    { ignore: [""] },
    { auto: "on" },
    { rules: { x: "off" } },
    { x: 1 },
  ];
  const accepted = (settings) =>
    sandbox()
      .write({ ".mergeward.json": JSON.stringify(settings) })
      .mergeward().status === 0;
  expect(samples.map((settings) => isValid(settings))).toEqual([true, false, false, false, false]);
  expect(samples.map(accepted)).toEqual([true, false, false, false, false]);
});
