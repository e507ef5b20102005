import { expect, test } from "vitest";
import { isWhatGitMergeGives } from "../src/driver/stand-in";
import { editor, randomFrom } from "./support/edits";
import { installed } from "./support/installed";
import { repository } from "./support/sandbox";
import { twinOutcomes } from "./support/twins";

const FACTOR = Number(process.env.FUZZ_FACTOR ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? (FACTOR > 1 ? Date.now() % 2 ** 31 : 1));
const FILES_IN_A_HISTORY = 10;
const MARKER = /^(?:<{7}|={7}|>{7}|\|{7})/m;

/** Adds commits, each a branch, its parents and the statements of each file, and checks main out. */
function importHistory(box, commits: [string, string[], string[][]][]): void {
  const ids = new Map<string, number>();
  const stream = commits.map(([branch, parents, files], index) => {
    const links = parents.map((parent, at) => `${at ? "merge" : "from"} :${ids.get(parent)}\n`);
    ids.set(branch, index + 1);
    const contents = files
      .map((statements) => statements.join(""))
      .map((text, name) => `M 100644 inline ${name}.js\ndata ${text.length}\n${text}\n`);
    const head = `commit refs/heads/${branch}\nmark :${index + 1}\ncommitter T <t> ${index} +0000\ndata 4\nedit\n`;
    return [head, ...links, ...contents].join("");
  });
  expect(box.run("git", ["fast-import", "--quiet"], { input: stream.join("\n") }).status).toBe(0);
  box.git("reset", "-q", "--hard");
}

function randomHistory(seed: number, isCrissCross: boolean) {
  const random = randomFrom(seed);
  const { file, edit } = editor(random);
  const base = Array.from({ length: FILES_IN_A_HISTORY }, () => file(3 + random(20)));
  const [ours, theirs] = [base.map(edit), base.map(edit)];
  const commits: [string, string[], string[][]][] = [
    ["base", [], base],
    ["left", ["base"], ours],
    ["right", ["base"], theirs],
  ];
  const sometimesEdited = (files) => files.map((one) => (random(2) ? edit(one) : one));
  // Each earlier merge of a criss-cross kept its own side.
  if (isCrissCross)
    commits.push(
      ["main", ["left", "right"], sometimesEdited(ours)],
      ["topic", ["right", "left"], sometimesEdited(theirs)],
    );
  else commits.push(["main", ["left"], sometimesEdited(ours)], ["topic", ["base"], theirs]);
  const box = installed();
  importHistory(box, commits);
  return box;
}

const OPERATIONS: [string, string, boolean?][] = [
  ["merge", "git merge topic"],
  ["a criss-cross merge", "git merge topic", true],
  ["a criss-cross merge with an option", "git merge -X theirs topic", true],
  ["rebase", "git checkout -q topic && git rebase main"],
  ["cherry-pick", "git cherry-pick topic"],
  ["revert", "git revert left"],
  [
    "stash",
    "git checkout -q base && git checkout topic . && git stash -q && git checkout -q main && git stash pop",
  ],
];

const RUNS = Array.from({ length: FACTOR }, (_, run) =>
  OPERATIONS.map(([name, script, isCrissCross = false], index) => ({
    name,
    script,
    isCrissCross,
    seed: SEED + run * OPERATIONS.length + index,
  })),
).flat();

test.each(RUNS)("$name takes nothing from Git (seed $seed)", ({ script, isCrissCross, seed }) => {
  const box = randomHistory(seed, isCrissCross);
  const [main, topic] = ["main", "topic"].map((branch) => box.git("rev-parse", branch));
  const versions = script.includes("revert")
    ? [["left"], [main, "base"]]
    : [isCrissCross ? ["left", "right"] : ["base"], [main, topic]];
  const { git, ours } = twinOutcomes(box, script);
  const reviewed = JSON.parse(box.mergeward(["review", "--format", "json"]).stdout).files;
  expect(Object.keys(ours.files)).toEqual(Object.keys(git.files));
  for (const [name, text] of Object.entries<string>(git.files)) {
    const entry = reviewed.find(({ path }) => path === name);
    // Whatever differs from Git's result is on record.
    if (!entry) expect(ours.files[name], name).toBe(text);
    else if (!MARKER.test(text)) expect(["verify", "same-change"]).toContain(entry.rules.join());
    else expectNoLineLost(box, name, text, ours.files[name], versions);
  }
});

/**
 * A numbered line is one of a kind. Git may show or keep one that a side deleted, where the other
 * side moved the code around it. Only such a line may be gone.
 */
function expectNoLineLost(box, name: string, gits: string, result: string, [base, sides]): void {
  const numbered = (text: string): string[] => text.match(/(?<=step\(|run|key)\d+/g) ?? [];

  const inBase = new Set(numbered(box.git("show", ...base.map((commit) => `${commit}:${name}`))));
  const [ours, theirs] = sides.map((commit) => numbered(box.git("show", `${commit}:${name}`)));
  const isDeleted = (line) => inBase.has(line) && !(ours.includes(line) && theirs.includes(line));
  const kept = new Set(numbered(result));
  const due = numbered(gits).filter((line) => !isDeleted(line));
  expect(
    due.filter((line) => !kept.has(line)),
    name,
  ).toEqual([]);
}

test("Myers' merge stands in for most files, but for none that git merge makes another clean file of", () => {
  const random = randomFrom(SEED);
  const { file, edit } = editor(random);
  const base = Array.from({ length: 1200 * Math.min(FACTOR, 20) }, () => file(3 + random(25)));
  const sides = { base, ours: base.map(edit), theirs: base.map(edit) };
  const box = repository();
  importHistory(box, [
    ["base", [], base],
    ["main", ["base"], sides.ours],
    ["topic", ["base"], sides.theirs],
  ]);
  const [histogram, myers] = [[], ["-s", "recursive", "-X", "diff-algorithm=myers"]].map(
    (flags) => {
      box.git("reset", "-q", "--hard");
      box.tryGit("merge", "--no-commit", ...flags, "topic");
      return base.map((_, index) => box.read(`${index}.js`));
    },
  );
  const trusted = [...base.keys()].filter((index) => {
    const side = (name) => Buffer.from(sides[name][index].join(""));
    const lines = { content: Buffer.from(myers[index]), clean: !MARKER.test(myers[index]) };
    return isWhatGitMergeGives(
      { base: side("base"), ours: side("ours"), theirs: side("theirs") },
      lines,
      "myers",
      7,
    );
  });
  const differs = (index: number): boolean =>
    !MARKER.test(histogram[index]) && histogram[index] !== myers[index];
  expect([...base.keys()].filter(differs).length).toBeGreaterThan(0);
  expect(trusted.filter(differs)).toEqual([]);
  expect(trusted.length).toBeGreaterThan(base.length / 2);
});
