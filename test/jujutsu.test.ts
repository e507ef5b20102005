import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, PROJECT, sandbox } from "./support/sandbox";
import { hasProgram } from "./support/setup";

const RECIPE = /^\[merge-tools\.mergeward\][^`]+/m.exec(
  readFileSync(join(PROJECT, "docs/recipes.md"), "utf8"),
)[0];

const version = (names, number) => {
  const head = `import { ${names} } from "x";\n`;
  return { "whole.ts": head, "part.ts": `${head}\nf();\ng();\n\nconst n = ${number};\n` };
};

test.runIf(hasProgram("jj"))("Jujutsu resolves with the recipe, and keeps the rest open", () => {
  const box = sandbox();
  const setup = sandbox().write({
    "config.toml": RECIPE,
    mergeward: `#!/bin/sh\nexec node "${CLI}" "$@"\n`,
  });
  setup.run("chmod", ["+x", "mergeward"]);
  const env = {
    JJ_CONFIG: setup.path("config.toml"),
    PATH: `${setup.root}${delimiter}${box.env.PATH}`,
  };
  const jj = (...args) => {
    const done = box.run("jj", args, { env });
    expect(done.status, done.output).toBe(0);
    return done.stdout;
  };
  const commit = (name, parent, files) => {
    jj("new", parent, "-m", name);
    box.write(files);
    jj("bookmark", "create", name, "-r", "@");
  };
  jj("git", "init");
  commit("base", "root()", version("a", 1));
  commit("left", "base", version("a, b", 2));
  commit("right", "base", version("a, c", 3));
  jj("new", "left", "right");

  jj("resolve", "--tool", "mergeward");

  expect(jj("resolve", "--list")).toMatch(/^part\.ts +2-sided conflict\n$/);
  expect(box.read("whole.ts")).toBe('import { a, b, c } from "x";\n');
  expect(box.read("part.ts")).toMatch(/^import \{ a, b, c \}[^]*n = 2;[^]*n = 3;/);
});
