// What the driver adds to Git's commands. The floor for any driver is `git merge-file` as the driver.
import { join } from "node:path";
import { conflictingVersions, importCommits, source } from "./samples.mjs";
import { CLI, installed, race, report, repository } from "./tools.mjs";

const FLOOR = "`git merge-file` as the driver";
const NODE = "`node -e 0`";

const range = (length) => Array.from({ length }, (_, index) => index);
const filesOf = (indexes, content) =>
  Object.fromEntries(indexes.map((index) => [`f${index}.ts`, content(index)]));
const plain = (index) => source(30, index);
const editedAtStart = (index) => `first();\n${plain(index)}`;
const editedAtEnd = (index) => `${plain(index)}last();\n`;

/** The driver's Node.js ends a moment after Git, and must not do so in the time of the next job. */
function settle() {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
}

/** Times a Git command in an installed repository, hooks and all, and at the floor. */
function raceWithFloor(name, rounds, commits, command, others = () => ({})) {
  const [ours, floor] = [installed(name), repository(`${name}-floor`)];
  floor.git("config", "merge.floor.driver", "git merge-file %A %O %B");
  floor.write(".git/info/attributes", "* merge=floor\n");
  for (const repo of [ours, floor]) importCommits(repo, commits);
  const start = ours.git("rev-parse", "main");
  const jobs = {
    ours: () => ours.git(...command),
    floor: () => floor.git(...command),
    ...others(ours),
  };
  let hasRunDriver = false;
  return race(rounds, jobs, (job) => {
    if (hasRunDriver) settle();
    hasRunDriver = job !== "floor" && job !== "node";
    (job === "floor" ? floor : ours).git("reset", "-q", "--hard", start);
  });
}

const divergence = (files) => [
  { branch: "base", files: filesOf(range(files), plain) },
  { branch: "topic", from: "base", files: filesOf(range(files), editedAtEnd) },
  { branch: "main", from: "base", files: filesOf(range(files), editedAtStart) },
];

const MERGE = ["merge", "-q", "--no-edit", "topic"];

export function merge() {
  const many = raceWithFloor("merge-50", 5, divergence(50), MERGE);
  report("`git merge`, 50 clean files changed on both sides", many.ours, FLOOR, many.floor, 2.5);
  const one = raceWithFloor("merge-1", 15, divergence(1), MERGE, (repo) => ({
    node: () => repo.run(["node", "-e", "0"]),
    unhooked: () => repo.git("-c", "core.hooksPath=/dev/null", ...MERGE),
  }));
  const beside = `${NODE}, plus ${FLOOR}`;
  report("`git merge`, one such file", one.ours, beside, one.node + one.floor, 1.5);
  report("the same without the hooks", one.unhooked, beside, one.node + one.floor);
}

export function rebase() {
  const steps = range(30).map((step) => ({
    branch: "main",
    from: step === 0 ? "base" : undefined,
    files: filesOf([2 * step, 2 * step + 1], editedAtStart),
  }));
  const commits = [...divergence(60).slice(0, 2), ...steps];
  const times = raceWithFloor("rebase", 3, commits, ["rebase", "-q", "topic"]);
  report("`git rebase`, 30 commits of 2 such files", times.ours, FLOOR, times.floor, 2.5);
}

/** Each call has a shell of its own for a parent, so none finds Node.js running. */
export function driver() {
  const repo = installed("driver");
  const values = { O: "base", A: "ours", B: "theirs", L: "7", P: "a.ts" };
  const command = repo
    .git("config", "merge.mergeward.driver")
    .replace(/%([OABLP%])/g, (_, letter) => values[letter] ?? "%");
  const versions = Object.entries(conflictingVersions(100));
  const jobs = {
    configured: () => repo.run(["sh", "-c", command]),
    direct: () => repo.run(["node", CLI, "merge", "base", "ours", "theirs", "--path", "a.ts"]),
    node: () => repo.run(["node", "-e", "0"]),
  };
  const times = race(21, jobs, (job) => {
    versions.forEach(([name, text]) => repo.write(name, text));
    if (job === "direct") settle();
  });
  report(
    "the driver, cold, a conflict in 1,000 lines of TS",
    times.configured,
    NODE,
    times.node,
    2.2,
  );
  report("the same as `mergeward merge`", times.direct, NODE, times.node);
}

/** 20 merges of 5 files each, of which one conflicts. */
export function replay() {
  const repo = repository("replay");
  const versionsOf = (index) =>
    index % 5 === 0
      ? conflictingVersions(30, index)
      : { base: plain(index), ours: editedAtStart(index), theirs: editedAtEnd(index) };
  const commits = range(20).flatMap((step) => {
    const indexes = range(5).map((index) => step * 5 + index);
    const side = (name) => filesOf(indexes, (index) => versionsOf(index)[name]);
    return [
      { branch: "main", files: side("base") },
      { branch: "topic", from: "main", files: side("theirs") },
      { branch: "main", files: side("ours") },
      { branch: "main", merge: "topic", files: {} },
    ];
  });
  importCommits(repo, commits);
  const scratch = repository("replay-files");
  const mergeFive = () => {
    for (const index of range(5)) {
      const files = ["base", "ours", "theirs"].map((side) => join(scratch.root, `${side}${index}`));
      scratch.run(["node", CLI, "merge", ...files, "--path", "a.ts"]);
    }
  };
  const times = race(3, { replay: () => repo.run(["node", CLI, "replay"]), mergeFive }, () => {
    for (const index of range(5))
      for (const [side, text] of Object.entries(versionsOf(index)))
        scratch.write(side + index, text);
  });
  report(
    "`replay`, per file of 100",
    times.replay / 100,
    "`mergeward merge`",
    times.mergeFive / 5,
    0.2,
  );
}
