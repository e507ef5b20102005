import { describe, expect, onTestFinished, test } from "vitest";
import { installed } from "./support/installed";
import {
  BUSY_MERGE,
  HOST_AND_PLUGINS,
  indirectUpgrade,
  PACKAGES,
  RESOLUTION_RAISED,
  UNMERGEABLE,
} from "./support/lock-scenarios.mjs";
import { FORMATS, lockedVersions, runInProject } from "./support/locked-project.mjs";
import { startRegistry } from "./support/registry.mjs";
import { repository, scratch } from "./support/sandbox";
import { managerEnvironment } from "./tools/managers.mjs";

/** A repository in which `git merge` has merged two branches that the real manager locked. */
async function merged(box, format, manifests, isTheirsFresh = false) {
  const registry = await startRegistry(PACKAGES);
  onTestFinished(registry.stop);
  const place = { parent: scratch(), home: "home", registry };
  box.diverge(lockedVersions(format, manifests, place, isTheirsFresh));
  const merge = box.tryGit("merge", "topic");
  const paths = box.git("ls-files").split("\n");
  const files = () => Object.fromEntries(paths.map((path) => [path, box.read(path)]));
  const env = managerEnvironment(FORMATS[format].manager, `${place.parent}/home`, registry.url);
  return { box, merge, place, files, env };
}

test.each(Object.keys(FORMATS))(
  "%s: a frozen install accepts the merged file, and a plain install does not change it",
  async (format) => {
    const { lockfile } = FORMATS[format];
    const { box, merge, place, files } = await merged(installed(), format, BUSY_MERGE);
    expect(merge.output).toContain(`${lockfile}: resolved (lockfile, ranges)`);
    expect(merge.status).toBe(0);
    expect(runInProject(format, place, files(), "frozen", "plain")).toBe(box.read(lockfile));
  },
);

test.each(["pnpm-6", "pnpm-9"])(
  "%s: keys with peers are the ones that pnpm works out",
  async (format) => {
    const { box, merge, place, files } = await merged(installed(), format, HOST_AND_PLUGINS);
    expect(merge.output).toContain("pnpm-lock.yaml: resolved");
    const text = box.read("pnpm-lock.yaml");
    expect(text).toContain("kit@1.3.0(drill@1.5.0)");
    expect(runInProject(format, place, files(), "frozen", "install --resolution-only")).toBe(text);
  },
);

test("yarn-4: of two raised resolutions, an immutable install wants the higher alone", async () => {
  const { box, merge, place, files } = await merged(installed(), "yarn-4", RESOLUTION_RAISED);
  expect(merge.output).toContain("yarn.lock: resolved");
  expect(runInProject("yarn-4", place, files(), "frozen")).toBe(box.read("yarn.lock"));
});

describe("resolve --lockfiles", () => {
  test.each([
    ["pnpm-9", "1.0.1", "1.2.8"],
    ["pnpm-9", "1.0.2", "1.2.5"],
    ["pnpm-6", "1.0.2", "1.2.5"],
  ])("%s: next to theirs' upgrade, hammer %s gets nail %s", async (format, hammer, nail) => {
    const { box, merge, env } = await merged(installed(), format, indirectUpgrade(hammer), true);
    expect(merge.output).toContain("theirs moved nail from 1.2.5 to 1.2.8");
    const done = box.mergeward(["resolve", "--lockfiles"], { env });
    expect(done, done.output).toMatchObject({ status: 0 });
    expect(box.git("show", ":0:pnpm-lock.yaml").match(/(?<=nail: ).*/g)).toEqual([nail]);
  });

  const conflicted = async (format, range) => {
    const project = await merged(repository(), format, UNMERGEABLE);
    const manifest = JSON.parse(project.box.git("show", "topic:package.json"));
    manifest.dependencies = { axe: "^1.0.0", chuck: "^1.0.0", drill: "^2.0.0", saw: range };
    project.box.write({ "package.json": `${JSON.stringify(manifest, null, 2)}\n` });
    project.box.git("add", "package.json");
    return project;
  };

  test.each(["npm-3", "pnpm-9", "yarn-1", "yarn-4", "bun"])(
    "%s: the manager writes the file, with no script run and nothing installed",
    async (format) => {
      const { box, env } = await conflicted(format, "1.4.0");
      const done = box.mergeward(["resolve", "--lockfiles"], { env: { ...env, CI: "true" } });
      expect(done, done.output).toMatchObject({ status: 0 });
      const staged = box.git("show", `:0:${FORMATS[format].lockfile}`);
      for (const name of ["axe", "chuck", "saw", "blade"]) expect(staged).toContain(name);
      expect(staged).not.toMatch(/guard|1\.2\.0|drill[@-]1/);
      const others = box.git("ls-files", "--others", "--directory").split("\n");
      expect(others.filter((path) => /ran|node_modules|mergeward/.test(path))).toEqual([]);
    },
  );

  test("a manager that fails leaves the file as it was", async () => {
    const { box, env } = await conflicted("bun", "9.9.9");
    const before = box.read("bun.lock");
    const done = box.mergeward(["resolve", "--lockfiles"], { env });
    expect(done.output).toMatch(/Cannot regenerate bun\.lock: bun failed[^]*9\.9\.9/);
    expect([done.status, box.read("bun.lock")]).toEqual([2, before]);
    expect(box.git("ls-files", "--unmerged")).toContain("bun.lock");
  });

  test("Yarn 1 is not let loose on a later Yarn's project", () => {
    const versions = (name) => ({
      "yarn.lock": `__metadata:\n  version: 8\n  cacheKey: ${name}\n`,
    });
    const box = repository().diverge({
      base: { ...versions("a"), "package.json": "{}\n" },
      ours: versions("b"),
      theirs: versions("c"),
    });
    box.tryGit("merge", "topic");
    const before = box.read("yarn.lock");
    const env = managerEnvironment("yarn1", scratch());
    const done = box.mergeward(["resolve", "--lockfiles"], { env });
    expect(done.output).toContain("it needs Yarn 2 or later, but yarn here is version 1.");
    expect(box.read("yarn.lock")).toBe(before);
  });
});
