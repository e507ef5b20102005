/** Says in plain words what is going on, and whose each side is. */
import type { Side } from "../../conflict/sides";
import type { Operation, OperationKind, Origin } from "../../git/operation";
import type { Conflict, Target } from "../file";
import type { Version } from "./pane";
import { piece } from "./rows";

/** In a rebase, Git's "ours" is not the user's. */
const ROLES: Readonly<Record<OperationKind, Readonly<Record<Side, string>>>> = {
  merge: { ours: "your branch", theirs: "incoming" },
  rebase: { ours: "upstream", theirs: "your own commit" },
  "cherry-pick": { ours: "your branch", theirs: "the picked commit" },
  revert: { ours: "your branch", theirs: "with the commit undone" },
  am: { ours: "your branch", theirs: "the patch" },
};

/** The operation that made this conflict, as against one that merely is going on. */
function causeOf({ place, stages }: Target, conflict?: Conflict): Operation | undefined {
  const isOwn =
    !conflict?.inherited && (stages !== undefined || place.operation?.kind !== undefined);
  return isOwn ? place.operation : undefined;
}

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
  };
  return operation.kind ? descriptions[operation.kind] : `Unmerged on ${ours}`;
}

export function sideTitle(
  side: Side,
  target: Target,
  conflict?: Conflict,
): Pick<Version, "title" | "detail"> {
  const operation = causeOf(target, conflict);
  const origin = operation?.[side];
  const role = operation?.kind && ROLES[operation.kind][side];
  const name = operation?.kind ? origin?.branch : (conflict?.labels[side] ?? origin?.branch);
  return {
    title: [
      piece(side[0]!, "key"),
      piece(side === "ours" ? " Ours" : " Theirs", side),
      ...(role
        ? [piece(" · ", "faint"), piece(role, operation.kind === "rebase" ? side : "plain")]
        : []),
      ...(name ? [piece(" · ", "faint"), piece(name, "strong")] : []),
    ],
    // The author goes first, as a subject may be too long to fit.
    detail: origin?.subject
      ? [piece(`${origin.id} ${origin.author}: `.trimStart(), "faint"), piece(origin.subject)]
      : undefined,
  };
}
