/** A Git client moves our hook, and calls it from one of its own. */
import * as fs from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { block, repository } from "./support/sandbox";
import {
  addRemote,
  expectCommitsGuarded,
  expectPushesGuarded,
  GITS,
  succeed,
  tryCommit,
  withGit,
  writeScripts,
} from "./support/setup";

const RENAMED = ["hooks/pre-commit-user", '"$(dirname "$0")/pre-commit-user" "$@"'];

function wrap(box, place, call, name = "pre-commit") {
  fs.mkdirSync(dirname(box.path(`.git/${place}`)), { recursive: true });
  fs.renameSync(box.path(`.git/hooks/${name}`), box.path(`.git/${place}`));
  writeScripts(box, { [`.git/hooks/${name}`]: `echo client\n${call}` });
}

let commits = 0;
function expectCommitPrints(box, stderr, content = `a(${commits++});\n`) {
  expect(tryCommit(box, { "a.js": content })).toMatchObject({ status: 0, stderr });
}

describe.each(GITS)("with a Git %s", (_, git) => {
  function installedOver(scripts) {
    const box = withGit(repository(), git);
    writeScripts(box, scripts);
    succeed(box, "install");
    return box;
  }

  test.each([
    RENAMED,
    ["hooks/old.pre-commit", ". .git/hooks/old.pre-commit"],
    ["hooks/pre-commit.d/10", 'for part in "$0".d/*; do "$part" || exit; done'],
    ["hooks-saved/pre-commit", 'exec "$PWD/.git/hooks-saved/pre-commit"'],
  ])(
    "moved to %s: each hook runs once, before install, after it, and after uninstall",
    (place, call) => {
      const box = installedOver({ ".git/hooks/pre-commit": "echo own" });
      wrap(box, place, call);
      expectCommitPrints(box, "client\nown\n");
      expectCommitsGuarded(box);
      succeed(box, "install");
      expectCommitPrints(box, "client\nown\n");
      expectCommitsGuarded(box);
      succeed(box, "doctor");
      succeed(box, "uninstall");
      expectCommitPrints(box, "client\nown\n", block());
      expect(box.run("grep", ["-rl", "mergeward", ".git"]).stdout).toBe("");
    },
  );

  test("the client may wrap it again, with a new script, and still finds a file to call after uninstall", () => {
    const box = installedOver({});
    for (const version of ["", "", " # 2"]) {
      wrap(box, RENAMED[0], RENAMED[1] + version);
      expectCommitsGuarded(box);
      succeed(box, "install");
      expectCommitsGuarded(box);
    }
    succeed(box, "uninstall");
    expectCommitPrints(box, "client\n", block());
  });

  test("a wrapper that drops the input and the answer does not let a push through", () => {
    const box = installedOver({});
    box.commit();
    wrap(box, "hooks/pre-push.orig", '"$0.orig" "$@" </dev/null; true', "pre-push");
    succeed(box, "install");
    addRemote(box);
    expectPushesGuarded(box);
  });
});
