/** Says in plain words what is going on, and whose each side is. */
import type { Side } from "../../../conflict/sides";
import type { OperationKind, Origin } from "../../../git/operation/operation";
import { MOST_COMMITS } from "../../../git/history/side-history";
import type { Authorship } from "../../decide/insights";
import { causeOf, type Conflict, type Target } from "../../file";
import type { Version } from "./pane";
import { piece, type Row } from "./rows";

/** In a rebase, Git's "ours" is not the user's. */
const ROLES: Readonly<Record<OperationKind, Readonly<Record<Side, string>>>> = {
  merge: { ours: "your branch", theirs: "incoming" },
  rebase: { ours: "upstream", theirs: "your own commit" },
  "cherry-pick": { ours: "your branch", theirs: "the picked commit" },
  revert: { ours: "your branch", theirs: "with the commit undone" },
  am: { ours: "your branch", theirs: "the patch" },
  stash: { ours: "your branch", theirs: "your stashed changes" },
};

export function describeOperation(target: Target, conflict?: Conflict): string {
  const operation = causeOf(target, conflict);
  if (!operation) return conflict?.inherited ? "Markers that were committed" : "Markers in a file";
  const name = ({ branch, id }: Origin): string => branch || id;
  const [ours, theirs] = [name(operation.ours), name(operation.theirs)];
  const descriptions: Record<OperationKind, string> = {
    merge: `Merging ${theirs} into ${ours}`,
    rebase: `Rebasing ${theirs} onto ${ours}`,
    "cherry-pick": `Cherry-picking ${theirs} onto ${ours}`,
    revert: `Reverting ${theirs} on ${ours}`,
    am: `Applying a patch to ${ours}`,
    stash: `Applying ${theirs || "a stash entry"} to ${ours}`,
  };
  const step = operation.step ? `, ${operation.step.number} of ${operation.step.total}` : "";
  return operation.kind ? descriptions[operation.kind] + step : `Unmerged on ${ours}`;
}

/** `authorship` is `undefined` while it is being found. */
export function sideTitle(
  side: Side,
  target: Target,
  authorship: Authorship | undefined,
  conflict?: Conflict,
): Pick<Version, "title" | "detail" | "briefTitle"> {
  const operation = causeOf(target, conflict);
  const origin = operation?.[side];
  const role = operation?.kind && ROLES[operation.kind][side];
  const name = operation?.kind ? origin?.branch : (conflict?.labels[side] ?? origin?.branch);
  const isRebase = operation?.kind === "rebase";
  const dot = piece(" · ", "faint");
  const lead = [piece(side[0]!, "key"), piece(side === "ours" ? " Ours" : " Theirs", side)];
  const roleWords = role ? [dot, piece(role, isRebase ? side : "plain")] : [];
  const nameWords = name ? [dot, piece(name, "strong")] : [];
  const isKnown = origin !== undefined && (origin.id !== "" || origin.subject !== "");
  const detail = isKnown ? describeAuthorship(authorship, conflict !== undefined) : undefined;
  return {
    title: [...lead, ...roleWords, ...nameWords],
    detail,
    briefTitle: detail && [...lead, ...(isRebase ? roleWords : nameWords), dot, ...detail],
  };
}

/** The authors go first, as a subject may be too long to fit. */
function describeAuthorship(authorship: Authorship | undefined, isOfLines: boolean): Row {
  if (!authorship) return [piece("…", "faint")];
  const { commits, changed } = authorship;
  const [newest] = commits;
  if (!newest) return [piece(`no commit of this side changed ${changed}`, "faint")];
  const authors = [...new Set(commits.map(({ author }) => author))].join(", ");
  const credit =
    commits.length === 1
      ? `${newest.id} ${authors}: `.trimStart()
      : `${commits.length}${commits.length === MOST_COMMITS ? "+" : ""} commits by ${authors} · ${newest.id} `;
  const scope = isOfLines && changed === "this file" && newest.id ? "in this file: " : "";
  return [piece(scope + credit, "faint"), piece(newest.subject)];
}
