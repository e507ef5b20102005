import { existsSync, readFileSync } from "node:fs";
import { Failure } from "../../failure";
import { parseRawChange, RAW_DIFF_FLAGS, type RawChange } from "../reading/raw-diff";
import type { Entry } from "../reading/repository";
import { fieldsOf, git, gitPath, linesOf } from "../run";

export interface Commit {
  readonly id: string;
  readonly parents: readonly string[];
}

/** What a list of commits stops at: commits, and `rev-list` flags such as `--all`. */
export interface Known {
  readonly commits: readonly string[];
  readonly flags: readonly string[];
}

export function isZeroId(id: string): boolean {
  return /^(?:0{40}|0{64})$/.test(id);
}

/** Peels tags. `undefined` for an object that is missing here, or is no commit. */
export async function commitIds(
  cwd: string,
  names: readonly string[],
): Promise<(string | undefined)[]> {
  if (names.length === 0) return [];
  const input = names.map((name) => `${name.replace(/[\r\n]/g, " ")}^{commit}\n`).join("");
  const lines = linesOf(await git(["cat-file", "--batch-check=%(objectname)"], { cwd, input }));
  return lines.map((line) => (/^[0-9a-f]+$/.test(line) ? line : undefined));
}

export async function requireCommits(cwd: string, names: readonly string[]): Promise<string[]> {
  return (await commitIds(cwd, names)).map((id, index) => {
    if (id !== undefined) return id;
    throw new Failure(
      `"${names[index]}" is not a commit in this repository. Check the name, or fetch it (a shallow clone may lack it).`,
    );
  });
}

/** Reads `A..B` or `A...B`, both as what B has and A lacks; a lone `B` is all of its history. */
export async function resolveRange(
  cwd: string,
  range: string,
): Promise<{ readonly tip: string; readonly known: Known }> {
  const [, from, to = range] = /^(.*?)\.{2,3}(.*)$/s.exec(range) ?? [];
  const names = [to, ...(from === undefined || isZeroId(from) ? [] : [from])].map(
    (name) => name || "HEAD",
  );
  const [tip = "", ...commits] = await requireCommits(cwd, names);
  return { tip, known: { commits, flags: [] } };
}

/** The commits that the tips have and `known` lacks, oldest first. */
export async function listCommits(
  cwd: string,
  tips: readonly string[],
  known: Known,
): Promise<Commit[]> {
  const input = [...tips, ...known.commits.map((id) => `^${id}`)]
    .map((line) => `${line}\n`)
    .join("");
  const args = [
    "rev-list",
    "--parents",
    "--topo-order",
    "--reverse",
    "--stdin",
    "--not",
    ...known.flags,
  ];
  return linesOf(await git(args, { cwd, input })).map((line) => {
    const [id = "", ...parents] = line.split(" ");
    return { id, parents };
  });
}

/** The commits of a shallow clone whose parents were not fetched. */
export async function shallowCommits(cwd: string): Promise<Set<string>> {
  const file = await gitPath(cwd, "shallow");
  return new Set(existsSync(file) ? linesOf(readFileSync(file)) : []);
}

/** The paths in which each commit differs from every one of its parents. */
export async function changesOf(
  cwd: string,
  commits: readonly Commit[],
): Promise<Map<string, RawChange[]>> {
  const input = commits.map(({ id, parents }) => `${[id, ...parents].join(" ")}\n`).join("");
  const fields = fieldsOf(
    await git(["diff-tree", "--stdin", "-r", "-c", "--root", ...RAW_DIFF_FLAGS], { cwd, input }),
  );
  const changes = new Map<string, RawChange[]>();
  let current: RawChange[] = [];
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index]!;
    if (field.startsWith(":")) current.push(parseRawChange(field, fields[++index]!));
    else changes.set(field, (current = []));
  }
  return changes;
}

export async function filesOfCommit(cwd: string, commit: string): Promise<Entry[]> {
  return fieldsOf(await git(["ls-tree", "-r", "-z", "--full-tree", commit], { cwd })).flatMap(
    (field) => {
      const [, mode, id = "", path = ""] = /^(100\d+) blob (\w+)\t(.*)$/s.exec(field) ?? [];
      return mode ? [{ path, id, executable: mode === "100755" }] : [];
    },
  );
}

export async function subjectsOf(
  cwd: string,
  commits: readonly string[],
): Promise<Map<string, string>> {
  if (commits.length === 0) return new Map();
  const args = ["rev-list", "--no-walk", "--no-commit-header", "--format=%H %s", "--stdin"];
  const lines = linesOf(await git(args, { cwd, input: `${commits.join("\n")}\n` }));
  return new Map(
    lines.map((line) => [line.slice(0, line.indexOf(" ")), line.slice(line.indexOf(" ") + 1)]),
  );
}
