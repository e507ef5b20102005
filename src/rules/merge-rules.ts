/** The rules that judge a merge by its parents. Their checks are in src/merge-checks/. */
import type { RuleFacts } from "./rule";

export const MERGE_CHECK_RULES = [
  {
    id: "broken-merge",
    severity: "error",
    summary: "A merge left a fault in a file that neither parent had.",
    remedy: "Make the file fit the changes of both sides.",
  },
  {
    id: "broken-import",
    severity: "warning",
    summary: "An import of a file or export that the other side of a merge moved or removed.",
    remedy: "Import it from where it is now, or bring it back.",
  },
  {
    id: "dropped-change",
    severity: "warning",
    summary: "A merge took a file whole from one side, and so dropped a change of the other.",
    remedy: "Unless that was meant, make the dropped change again.",
  },
] as const satisfies readonly RuleFacts[];

export type MergeCheckId = (typeof MERGE_CHECK_RULES)[number]["id"];
