import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format, getSupportInfo } from "prettier";
import { expect, test } from "vitest";
import { checkText } from "../src/index";
import { installed } from "./support/installed";
import { block, PROJECT } from "./support/sandbox";

/** Places for a conflict in which Prettier does not stop, but rewrites the file. */
const SAMPLES = JSON.parse(readFileSync(join(PROJECT, "fixtures/prettier-conflicts.json"), "utf8"));

const STYLES = [{}, { proseWrap: "always", printWidth: 24, useTabs: true, endOfLine: "crlf" }];

function conflicted({ before, ours, theirs, after }, withBase = false) {
  const base = withBase ? `${"|".repeat(7)} 1a2b3c4\n${ours}` : "";
  return before + block(ours + base, theirs) + after;
}

function expectOneFinding(path, text) {
  const line = text.slice(0, text.indexOf("<".repeat(7))).split("\n").length;
  expect(checkText(text, { path }), `${path}:\n${text}`).toMatchObject([{ line }]);
}

test.each(SAMPLES)("a conflict in $path is found after Prettier", async (sample) => {
  const { path } = sample;
  const texts = [conflicted(sample), conflicted(sample, true)];
  const formatted = await Promise.all(
    STYLES.map((style, index) => format(texts[index], { filepath: path, ...style })),
  );
  expect(formatted).not.toEqual(texts);
  for (const text of formatted) expectOneFinding(path, text);
});

test("and under every other file name that Prettier gives those languages", async () => {
  const byParser = { markdown: "list.md", html: "short.html", css: "map.css", yaml: "b.yaml" };
  const { languages } = await getSupportInfo();
  const names = languages.flatMap(({ parsers: [parser], extensions = [] }) =>
    parser in byParser ? extensions.map((extension) => [`a${extension}`, parser]) : [],
  );
  expect(names.length).toBeGreaterThan(20);
  for (const [path, parser] of names) {
    const sample = SAMPLES.find((known) => known.path === byParser[parser]);
    expectOneFinding(path, await format(conflicted(sample), { parser, proseWrap: "never" }));
  }
});

test("the hook refuses each of those files, although it greps them first", async () => {
  const box = installed();
  const files = {};
  for (const sample of SAMPLES)
    files[sample.path] = await format(conflicted(sample), { filepath: sample.path });
  box.write(files).git("add", "-A");
  const inHook =
    '. "$0"; for file; do matches -E -e "$suspect_pattern" <"$file" || echo "$file"; done';
  const passed = box.run("sh", [
    "-c",
    inHook,
    join(PROJECT, "hooks/suspect.sh"),
    ...Object.keys(files),
  ]);
  expect(passed.output).toBe("");
  const { findings } = JSON.parse(box.mergeward(["scan", "--staged", "--format", "json"]).stdout);
  expect(findings.map(({ path, severity }) => `${severity} ${path}`)).toEqual(
    Object.keys(files)
      .map((path) => `error ${path}`)
      .sort(),
  );
  expect(box.tryGit("commit", "-m", "formatted").status).toBe(1);
});
