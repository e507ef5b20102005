/** What each side of an operation did: its commits, and the files that it moved. */
import type { Side } from "../../conflict/sides";
import type { Operation } from "../operation/operation";
import { fieldsOf, finished, literalPathspec, startGit } from "../run";

export interface Commit {
  readonly id: string;
  readonly author: string;
  readonly date: string;
  readonly subject: string;
  readonly body: string;
}

/** The history of one side. */
export interface SideHistory {
  readonly root: string;
  /** The commit that holds the side's files. */
  readonly tip: string;
  /** Selects its commits, as `git log` takes it. */
  readonly commits: readonly string[];
  /** From the base to the tip, as `git diff` takes it. Absent if the base is in no known commit. */
  readonly change: readonly string[] | undefined;
  /** Ends the Git processes, whose answers are then empty. */
  readonly signal: AbortSignal;
}

export const MOST_COMMITS = 30;
/** Git has already looked for renames at 50%, so what is left is less alike than that. */
const FIND_RENAMES = ["--find-renames=35%", "-l5000", "--no-relative", "--name-status", "-z"];
/** Checking a signature would run a program. */
const LOG = ["log", "--no-show-signature", "--no-color", "--no-notes", "--encoding=UTF-8"];
const COMMIT_FORMAT = "--format=%x00%h%x00%aN%x00%as%x00%s%x00%b%x00";

export function historyOf(
  root: string,
  { kind, ours, theirs }: Operation,
  side: Side,
  signal: AbortSignal,
): SideHistory | undefined {
  const history = (tip: string, commits: string[], change?: string[]): SideHistory | undefined =>
    tip ? { root, tip, commits, change, signal } : undefined;
  // Without the base's commit, only the latest change is sure to be the side's own.
  if (!theirs.id) return side === "ours" ? history(ours.id, ["-1", ours.id]) : undefined;
  if (kind === "merge") {
    const [tip, other] = side === "ours" ? [ours.id, theirs.id] : [theirs.id, ours.id];
    return history(tip, [`${other}..${tip}`], [`${other}...${tip}`]);
  }
  const parent = `${theirs.id}^`;
  const [base, tip] = kind === "revert" ? [theirs.id, parent] : [parent, theirs.id];
  return side === "ours"
    ? history(ours.id, [`${base}..${ours.id}`], [base, ours.id])
    : history(tip, ["-1", theirs.id], [base, tip]);
}

/** The side's newest commits; with paths, those that changed one of them. */
export async function commitsOf(history: SideHistory, paths: readonly string[]): Promise<Commit[]> {
  const output = await ask(history, [
    ...LOG,
    COMMIT_FORMAT,
    `-${MOST_COMMITS}`,
    ...history.commits,
    "--",
    ...paths.map(literalPathspec),
  ]);
  return parseLog(output).map(({ commit }) => commit);
}

/** The commits that changed a range of lines of the tip's file, newest first, with their patches. */
export async function commitsOfLines(
  history: SideHistory,
  path: string,
  lines: { readonly first: number; readonly last: number },
): Promise<{ readonly commit: Commit; readonly patch: string }[]> {
  const flags = [`-L${lines.first},${lines.last}:${path}`, "--no-ext-diff", "--no-textconv"];
  const limits = [`-${MOST_COMMITS}`, ...history.commits];
  return parseLog(await ask(history, [...LOG, COMMIT_FORMAT, ...flags, ...limits]));
}

/** The commits that added or removed a text. It finds deleted lines, which are in no range. */
export async function commitsOfText(
  history: SideHistory,
  path: string,
  text: string,
): Promise<Commit[]> {
  const flags = [`-S${text}`, "--no-textconv", `-${MOST_COMMITS}`, ...history.commits];
  const output = await ask(history, [...LOG, COMMIT_FORMAT, ...flags, "--", literalPathspec(path)]);
  return parseLog(output).map(({ commit }) => commit);
}

function parseLog(output: Buffer): { commit: Commit; patch: string }[] {
  const fields = output.toString().split("\0").slice(1);
  return Array.from({ length: Math.floor(fields.length / 6) }, (_, at) => {
    const [id = "", author = "", date = "", subject = "", body = "", patch = ""] = fields.slice(
      6 * at,
    );
    return { commit: { id, author, date, subject, body: body.trim() }, patch };
  });
}

/** The ids of the tip's files, by path. */
export async function filesOf(history: SideHistory): Promise<Map<string, string>> {
  const fields = fieldsOf(await ask(history, ["ls-tree", "-r", "-z", history.tip]));
  return new Map(
    fields.map((field) => {
      const [, id = "", path = ""] = /^\d+ \w+ (\w+)\t(.*)$/s.exec(field) ?? [];
      return [path, id];
    }),
  );
}

export interface TreeChange {
  /** From the old path to the new. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly added: ReadonlySet<string>;
}

/** What differs between the base and the tip. */
export async function overallChange(history: SideHistory): Promise<TreeChange> {
  const flags = [...FIND_RENAMES, "--diff-filter=AR"];
  const { change } = history;
  return parseStatuses(change && (await ask(history, ["diff", ...flags, ...change, "--"])));
}

/** The renames of each commit. They show a file that was moved first, and rewritten later. */
export async function stepwiseRenames(history: SideHistory): Promise<ReadonlyMap<string, string>> {
  const flags = [...FIND_RENAMES, "--diff-filter=R", "--format=", "--reverse"];
  return parseStatuses(await ask(history, [...LOG, ...flags, ...history.commits, "--"])).renamed;
}

function parseStatuses(output: Buffer | undefined): TreeChange {
  const fields = output ? fieldsOf(output) : [];
  const [renamed, added] = [new Map<string, string>(), new Set<string>()];
  for (let at = 0; at < fields.length; at++) {
    const status = fields[at]!.trim();
    if (status.startsWith("R")) renamed.set(fields[++at]!, fields[++at]!);
    else if (status === "A") added.add(fields[++at]!);
  }
  return { renamed, added };
}

/** History only informs the user. So a failure, as in a shallow clone, is an empty answer. */
async function ask({ root, signal }: SideHistory, args: readonly string[]): Promise<Buffer> {
  if (signal.aborted) return Buffer.alloc(0);
  // In a partial clone, Git would fetch each missing version of a file.
  const child = startGit(args, { cwd: root, env: { GIT_NO_LAZY_FETCH: "1" } });
  const stop = (): void => void child.kill();
  signal.addEventListener("abort", stop);
  const chunks: Buffer[] = [];
  child.stdout.on("data", (chunk: Buffer) => chunks.push(chunk));
  const { status } = await finished(child);
  signal.removeEventListener("abort", stop);
  return Buffer.concat(status === 0 ? chunks : []);
}
