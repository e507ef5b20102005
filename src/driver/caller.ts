/** The Git command that called the driver, and what it wants of a merge. */
import type { Sides } from "../conflict/sides";
import { tryGitSync } from "../git/run";
import { pathFromBytes } from "../system/paths";
import type { Request } from "./protocol";

export interface Caller {
  /** As in the request, but guessed where the wrapper could not read it. Empty if it is not known. */
  readonly command: string;
  readonly operands: readonly string[];
  /** `record`: merge, and note it for review. `merge`: merge only. `plain`: Git's own merge. */
  readonly role: "record" | "merge" | "plain";
}

/** These leave their result in a work tree. */
const RECORDED =
  /^(?:|merge|rebase|cherry-pick|revert|stash|am|switch|merge-(?:recursive.*|subtree))$/;
const MERGES_IN_MEMORY = ["merge-tree", "replay", "history", "none"];

export function callerOf(request: Request): Caller {
  const operands = request.operands.split("\n").filter((operand) => operand !== "");
  // A check asks only whether Git's merge can stand.
  if (request.kind === "check") return { command: "", operands, role: "merge" };
  const command = request.command || guessCommand(request);
  const role = request.gitsAlone ? "plain" : roleOf(command, operands, request);
  return { command, operands, role };
}

function roleOf(command: string, operands: readonly string[], request: Request): Caller["role"] {
  if (RECORDED.test(command)) return "record";
  if (MERGES_IN_MEMORY.includes(command)) return "merge";
  if (command === "apply") return operands.includes("--check") ? "merge" : "record";
  // `checkout --merge FILE` is how one asks for Git's conflict back.
  if (command === "checkout" && switchesBranch(operands, request)) return "record";
  // To find the resolution that it is to forget, rerere makes the conflict again.
  if (command === "rerere" && operands[0] === "forget") return "merge";
  // Such as `log --remerge-diff`, which shows how a commit differs from Git's own merge.
  return "plain";
}

function switchesBranch([first]: readonly string[], request: Request): boolean {
  if (request.hasPaths) return false;
  if (request.hasLabels) return request.theirsLabel === "local";
  // With a path that is unmerged, or was, Git reads its sides from the index. A branch has none.
  if (first === undefined || askGit("ls-files", "--unmerged")) return false;
  const path = /^[:/]/.test(first) ? first : `${process.env.GIT_PREFIX ?? ""}${first}`;
  return first === "-" || !askGit("ls-files", "--", path);
}

/** On Windows, the wrapper knows only the commands that leave traces. Others show in their labels. */
function guessCommand({ oursLabel, theirsLabel, theirs, path }: Request): string {
  if (theirsLabel === "local") return "switch";
  if (theirsLabel === "Stashed changes") return "stash";
  if ([oursLabel, theirsLabel].every((label) => /^[0-9a-f]{4,} \(/.test(label))) return "log";
  if (theirsLabel !== "theirs") return "";
  // `checkout --merge FILE` takes its sides from the index, which keeps them after `git add`.
  const stages = askGit("ls-files", "--unmerged", "--resolve-undo", "--", `:(literal)${path}`);
  return stages?.includes(` ${blobId(theirs)} 3\t`) ? "restore" : "";
}

export function givenLabels(request: Request): Sides<string> {
  return { base: request.baseLabel, ours: request.oursLabel, theirs: request.theirsLabel };
}

/** Git's answer without its last line end, or `undefined` if it fails or has none. */
export function askGit(...args: string[]): string | undefined {
  const { status, stdout } = tryGitSync(args, { cwd: "." });
  return (status === 0 && pathFromBytes(stdout).replace(/\n$/, "")) || undefined;
}

export function blobId(file: string): string | undefined {
  return askGit("hash-object", "--no-filters", "--", file);
}
