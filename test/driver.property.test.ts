import { expect, test } from "vitest";
import { isWhatGitMergeGives } from "../src/driver/stand-in";
import { mergeSequences } from "../src/merge/sequence";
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

/** A numbered line is one of a kind. */
const numbered = (text: string): string[] => text.match(/(?<=step\(|run|key)\d+/g) ?? [];

/**
 * Git may show or keep a numbered line that a side deleted, where the other side moved the code
 * around it. Only such a line may be gone.
 */
function expectNoLineLost(box, name: string, gits: string, result: string, [base, sides]): void {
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

/** One file's versions on each side, where main gets a change of topic without a merge, and the true base. */
function sharingHistory(random, { file, edit }, kind: string) {
  const applied = (from, to, onto) => {
    const regions = mergeSequences({ base: from, ours: onto, theirs: to });
    return regions.every((one) => "ok" in one) ? regions.flatMap(({ ok }) => ok) : undefined;
  };
  const maybeEdited = (version) => (random(3) ? edit(version) : version);
  for (;;) {
    const base = file(10 + random(25));
    const [own, first] = [maybeEdited(base), edit(base)];
    const second = edit(first);
    const from = kind === "a pick" ? first : base;
    const [shared, taken] = [applied(from, second, base), applied(from, second, own)];
    if (!shared || !taken) continue;
    const later = maybeEdited(taken);
    const reverted = kind.includes("revert") ? applied(taken, own, later) : later;
    if (!reverted) continue;
    const last = kind === "a revert that is undone" ? later : reverted;
    const main = [own, taken, later, reverted, maybeEdited(last)];
    return { base, shared, main, topic: [first, second, maybeEdited(second)] };
  }
}

const SHARINGS = ["a squash", "a pick", "a revert", "a revert that is undone"];

test.each(
  Array.from({ length: FACTOR * SHARINGS.length }, (_, run) => ({
    kind: SHARINGS[run % SHARINGS.length],
    seed: SEED + run,
  })),
)("after $kind, no line is lost or comes back (seed $seed)", ({ kind, seed }) => {
  const random = randomFrom(seed);
  const tools = editor(random);
  const files = Array.from({ length: 25 }, () => sharingHistory(random, tools, kind));
  const commitsOn = (side) =>
    files[0][side].map((_, at) => [side, [at ? side : "base"], files.map((one) => one[side][at])]);
  const box = installed();
  const root = ["base", [], files.map(({ base }) => base)];
  importHistory(box, [root, ...commitsOn("main"), ...commitsOn("topic")]);
  const { git, ours } = twinOutcomes(box, "git merge topic");
  const reviewed = JSON.parse(box.mergeward(["review", "--format", "json"]).stdout).files;
  const fromHistory = reviewed.filter(({ rules }) => rules.includes("history"));
  if (kind !== "a revert") expect(fromHistory.length).toBeGreaterThan(0);
  const mergeFile = (base, { main, topic }): string => {
    box.write({ base: base.join(""), one: main.at(-1).join(""), other: topic.at(-1).join("") });
    return box.tryGit("merge-file", "-p", "one", "base", "other").stdout;
  };
  for (const [name, text] of Object.entries<string>(git.files)) {
    if (ours.files[name] === text || reviewed.some(({ path }) => path === name)) continue;
    // Before Git 2.44, Myers' merge can stand where a side has moved a block.
    const file = files[parseInt(name)];
    expect(ours.files[name], name).toBe(mergeFile(file.base, file));
  }
  for (const { path, cleanInGit, clean } of fromHistory) {
    expect(cleanInGit).toBe(false);
    const { base, shared, main, topic } = files[parseInt(path)];
    const linesIn = (version) => numbered(version.join(""));
    const [onMain, onTopic] = [main.at(-1), topic.at(-1)].map(linesIn);
    const inResult = numbered(ours.files[path]);
    const isRemoved = (line) =>
      (!onMain.includes(line) && linesIn([base, ...main].flat()).includes(line)) ||
      (!onTopic.includes(line) && linesIn([base, ...topic].flat()).includes(line));
    const due = [...onMain, ...onTopic].filter((line) => !isRemoved(line));
    expect(
      due.filter((line) => !inResult.includes(line)),
      path,
    ).toEqual([]);
    if (!clean) continue;
    // Git too keeps a line that one side removed and the other moved.
    const byTrueBase = numbered(mergeFile(shared, { main, topic }));
    const back = inResult.filter((line) => isRemoved(line) && !byTrueBase.includes(line));
    expect(back, path).toEqual([]);
  }
});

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
