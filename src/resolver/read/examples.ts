/** Tells an example of markers from a conflict: choosing a side of a fixture would ruin it. */
import { groupBy } from "../../multimap";
import type { Detection } from "../../rules/check";
import type { Background } from "../file";
import { hasCommittedMarkers, isCommitted } from "./committed";

/** A block that `mergeward-ignore-next` allows has no finding. */
export interface ExampleJudge {
  /** `text` gives the block without the conflicts in it. */
  isExample(finding: Detection | undefined, text: () => string): boolean;
  isRefused(finding: Detection | undefined): boolean;
}

export function exampleJudge(
  findings: readonly Detection[],
  { target, committed, examples, verdicts = [] }: Background,
): ExampleJudge {
  // Of two blocks that are alike, the hook may have accepted one.
  const waiting = groupBy(verdicts, ({ block }) => block);
  const refused = new Map<Detection | undefined, boolean | undefined>(
    findings.map((found) => [found, waiting.get(found.identity[0]!)?.shift()?.refused]),
  );
  return {
    isRefused: (finding) => refused.get(finding) === true,
    isExample(finding, text) {
      if (refused.get(finding) === false) return true;
      // Where the settings allow markers, only those that the merge has added are conflicts.
      if (finding?.rule === "conflict-marker" && !(target.allowsMarkers && target.stages))
        return false;
      if (examples === "quoted or allowed") return true;
      if (examples !== "committed" && !finding) return true;
      return (
        examples !== "allowed" && hasCommittedMarkers(committed) && isCommitted(committed, text())
      );
    },
  };
}
