import { expect, test } from "vitest";
import { block, repository, sandbox } from "./support/sandbox";
import {
  addRemote,
  copyOfProject,
  expectPushesGuarded,
  hasProgram,
  SOURCES,
} from "./support/setup";

// The framework clones the project and fetches its dependencies, so this needs the network.
test.runIf(process.env.CI && hasProgram("pre-commit"))(
  "the framework builds the project and runs each hook of .pre-commit-hooks.yaml",
  () => {
    const parts = [...SOURCES, ".npmrc", ".gitignore", ".pre-commit-hooks.yaml"];
    const source = sandbox(copyOfProject(parts, { dependencies: false }));
    source.git("init", "-q");
    const rev = source.commit();
    const hooks = [
      { id: "mergeward", stages: ["commit"] },
      { id: "mergeward-staged", stages: ["commit"] },
      { id: "mergeward-push", stages: ["push"] },
    ];
    const box = repository();
    box.commit({
      ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: source.root, rev, hooks }] }),
    });
    // Only the fetch gets the user's environment, for npm's settings and cache.
    box.env.PRE_COMMIT_HOME = box.path("../cache");
    const setUp = ["install", "--install-hooks", "-t", "pre-commit", "-t", "pre-push"];
    const env = {
      ...process.env,
      GIT_CONFIG_GLOBAL: "/dev/null",
      PRE_COMMIT_HOME: box.env.PRE_COMMIT_HOME,
    };
    const { status, output } = box.run("pre-commit", setUp, { env });
    expect(status, output).toBe(0);

    box.write({ "-a.js": block() }).git("add", ".");
    expect(box.tryGit("commit", "-m", "marked").output).toMatch(
      /Failed[^]*-a\.js:1[^]*Failed[^]*-a\.js:1/,
    );
    box.write({ "-a.js": "a();\n" }).git("commit", "-am", "clean");
    addRemote(box);
    expectPushesGuarded(box);
  },
  600_000,
);
