import { join } from "node:path";
import installTools, { TOOLS } from "../test/tools/install.mjs";
import { conflictingVersions, fillWithCommits, fillWithFiles, source } from "./samples.mjs";
import { CLI, printHeading, printRow, race, repository } from "./tools.mjs";

function report(work, time, beside, besideTime, target) {
  const ratio = time / besideTime;
  const verdict = target ? `${target}×, ${ratio <= target ? "met" : "missed"}` : "";
  printRow(
    work,
    `${time.toFixed(0)} ms`,
    beside,
    `${besideTime.toFixed(0)} ms`,
    `${ratio.toFixed(2)}×`,
    verdict,
  );
}

function installed(name) {
  const repo = repository(name);
  repo.run(["node", CLI, "install"]);
  return repo;
}

function largeRepository() {
  installTools();
  const prek = [join(TOOLS, "prek"), "run"];
  const repo = installed("large");
  fillWithFiles(repo, 57_000);
  repo.write(
    ".pre-commit-config.yaml",
    "repos:\n  - repo: builtin\n    hooks:\n      - id: check-merge-conflict\n        args: [--assume-in-merge]\n",
  );
  repo.commit();

  const scan = race(7, {
    ours: () => repo.run(["node", CLI, "scan"]),
    git: () => repo.run(["git", "grep", "--untracked", "-lE", "^(<{7}|={7}|>{7}|[|]{7})|#!"]),
    prek: () => repo.run([...prek, "--all-files"]),
  });
  for (let index = 2; index < 12; index++)
    repo.write(`packages/p0/src/d${index}/f${index}.ts`, source(9, index));
  repo.git("add", "-A");
  const commit = race(31, {
    ours: () => repo.run([".git/hooks/pre-commit"]),
    git: () => repo.run(["git", "diff", "--cached", "--check"], { codes: [0, 2] }),
    node: () => repo.run(["node", CLI, "hook", "pre-commit"]),
    prek: () => repo.run(prek),
  });
  const [check, grep] = ["`git diff --cached --check`", "`git grep --untracked -lE`"];
  report("pre-commit, 10 clean files of 57,000", commit.ours, check, commit.git, 3);
  report("the same as `mergeward hook pre-commit`", commit.node, check, commit.git);
  report("the same by prek", commit.prek, check, commit.git);
  report("scan, 57,000 files, 100 MB", scan.ours, grep, scan.git, 1.4);
  report("the same by prek", scan.prek, grep, scan.git);
}

function driver() {
  const repo = installed("driver");
  const values = { O: "base", A: "ours", B: "theirs", L: "7", P: "a.ts" };
  const command = repo
    .git("config", "merge.mergeward.driver")
    .replace(/%([OABLP%])/g, (_, letter) => values[letter] ?? "%");
  const versions = Object.entries(conflictingVersions(100));
  const times = race(
    41,
    {
      configured: () => repo.run(["sh", "-c", command]),
      direct: () => repo.run(["node", CLI, "merge", "base", "ours", "theirs", "--path", "a.ts"]),
      node: () => repo.run(["node", "-e", "0"]),
    },
    () => versions.forEach(([name, text]) => repo.write(name, text)),
  );
  report(
    "driver as Git calls it, 1,000 lines of TS",
    times.configured,
    "`node -e 0`",
    times.node,
    1.8,
  );
  report("the same as `mergeward merge`", times.direct, "`node -e 0`", times.node, 1.8);
}

function push() {
  const repo = installed("push");
  const input = fillWithCommits(repo, 1000);
  const times = race(9, {
    ours: () => repo.run([".git/hooks/pre-push", "origin", "url"], { input }),
    node: () => repo.run(["node", CLI, "hook", "pre-push", "origin", "url"], { input }),
    git: () => repo.run(["git", "log", "-p", "origin/main..main"], { stdio: "ignore" }),
  });
  report("pre-push, 1,000 commits", times.ours, "`git log -p`", times.git, 1);
  report("the same as `mergeward hook pre-push`", times.node, "`git log -p`", times.git);
}

function wholeMerge() {
  const repo = installed("merge");
  const commit = (before, after) => {
    for (let index = 0; index < 50; index++)
      repo.write(`f${index}.ts`, before + source(30, index) + after);
    repo.commit();
  };
  commit("", "");
  repo.git("checkout", "-qb", "topic");
  commit("", "last();\n");
  repo.git("checkout", "-q", "main");
  commit("first();\n", "");
  const start = repo.git("rev-parse", "HEAD");
  repo.git("clone", "-q", ".", "../plain");
  const theirs = repo.git("rev-parse", "topic");
  const merge = (cwd) => () => repo.run(["git", "merge", "-q", "--no-edit", theirs], { cwd });
  const folders = [repo.root, join(repo.root, "../plain")];
  const reset = () =>
    folders.forEach((cwd) => repo.run(["git", "reset", "-q", "--hard", start], { cwd }));
  const times = race(3, { ours: merge(folders[0]), git: merge(folders[1]) }, reset);
  report(
    "`git merge`, 50 files changed on both sides",
    times.ours,
    "without the driver",
    times.git,
  );
}

export const RATIOS = { large: largeRepository, driver, push, merge: wholeMerge };

export function printRatioHeading() {
  printHeading("Work", "Time", "Beside", "Time", "Ratio", "Target");
}
