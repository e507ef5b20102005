/** How a file's conflict is called, and how far it has come. */
import { isLockfile } from "../../lockfiles/project";
import type { ReviewLine } from "../../review/lines";
import { count } from "../../text/printable";
import { soleExecutable, type Target, type WholeFile } from "../file";
import { countOpen } from "./decision";
import { destinationOf, type Insights, type Move } from "./insights";
import { outcomeOf, type Outcome } from "./outcome";
import type { Work } from "./work";

/** In Git's own words, where it has some. */
export function describeWhole({ reason, target, stages }: WholeFile): string {
  const { base, ours, theirs } = stages;
  if (reason === "mode")
    return `was added by both, and only ${soleExecutable(target)} is executable`;
  if (reason === "unmarked") return "has no markers and holds only our side";
  if (reason === "missing") return "is missing from the work tree";
  if (reason === "binary")
    return "is binary, or marked as not to be merged, and both sides changed it";
  if (reason !== "one-sided") return `is a ${reason} that both sides changed`;
  if (!ours && !theirs) return "was deleted or renamed by both sides";
  if (!base) return `was added by ${ours ? "us" : "them"} alone`;
  return ours ? "was deleted by them and modified by us" : "was deleted by us and modified by them";
}

export function kindOfConflict(work: Work): string {
  if (work.kind === "merged") return "merged by driver";
  if (work.kind === "whole" && work.file.reason === "unmarked") return "only our side";
  if (work.kind === "whole" && work.file.reason !== "one-sided") return work.file.reason;
  return kindInIndex(work.file.target);
}

function kindInIndex({ stages, refusal, path }: Target): string {
  if (!stages) return refusal ? "staged markers" : "markers";
  const { base, ours, theirs } = stages;
  if (ours && theirs) return isLockfile(path) ? "lockfile" : base ? "both changed" : "both added";
  if (!ours && !theirs) return "deleted by both";
  return base ? `deleted by ${ours ? "them" : "us"}` : `added by ${ours ? "us" : "them"}`;
}

/** `undefined` where the file is one decision. */
export function countConflicts(work: Work): number | undefined {
  if (work.kind === "text") return work.file.conflicts.length + work.file.malformed.length;
  return work.kind === "unread" && work.blocks > 0 ? work.blocks : undefined;
}

/** Where an open file went that one side has deleted, once that is known. */
export function moveOf(work: Work, insights: Insights): Move | undefined {
  if (work.kind !== "whole" || work.outcome) return undefined;
  return destinationOf(work.file, insights.moves(work.file) ?? []);
}

/** `undefined` while that is not known. */
export function proposalOf(work: Work, insights: Insights): readonly ReviewLine[] | undefined {
  if (work.kind === "unread") return undefined;
  return work.kind === "text" && !work.stale ? insights.proposal(work.file, work.decisions) : [];
}

/** Without `insights`, a file that has moved or has suggestions is only open. */
export function stateOf(work: Work, insights?: Insights): string {
  if (work.outcome) return work.outcome.state;
  if (work.kind === "merged") return "to review";
  if (work.stale) return "stale";
  if (work.needsLook) return "needs a look";
  const move = insights && moveOf(work, insights);
  if (move) return move.kind === "perhaps replaced by" ? "moved?" : "moved";
  if (work.kind !== "text") return "open";
  const { file, decisions } = work;
  const open = countOpen(file, decisions);
  if (open === 0 && file.malformed.length === 0) return "to accept";
  if (open < file.conflicts.length) return `${open} open`;
  return insights && proposalOf(work, insights)?.length ? "suggested" : "open";
}

export function outcomeOfWork(work: Work): Outcome {
  if (work.outcome) return work.outcome;
  if (work.stale) return outcomeOf(work.file, "open", "changed on disk, and was not overwritten");
  if (work.kind === "whole") return outcomeOf(work.file, "open", describeWhole(work.file));
  if (work.kind !== "text") return outcomeOf(work.file, "open", kindOfConflict(work));
  const { file, decisions } = work;
  const open = countOpen(file, decisions);
  const decided = file.conflicts.length - open;
  const parts = [
    decided > 0 && `${count(decided, "decision")} saved`,
    open > 0 && `${count(open, "conflict")} left`,
    open === 0 && (file.malformed.length > 0 ? "markers left" : "not accepted yet"),
  ];
  return outcomeOf(file, "open", parts.filter(Boolean).join(", "), file.malformed);
}
