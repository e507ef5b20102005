import type { Edit } from "../text/edits";
import type { Source } from "./source";

export type Severity = "error" | "warning";

export interface Fix {
  readonly edits: readonly Edit[];
  readonly dropsBom?: boolean;
}

export interface Problem {
  readonly offset: number;
  readonly message: string;
  /** What recognises the problem in another version of the file, most exact first. */
  readonly identity: readonly string[];
  readonly fix?: Fix | undefined;
}

export interface RuleFacts<Id extends string = string> {
  readonly id: Id;
  readonly severity: Severity;
  readonly summary: string;
  /** What to do about a finding that `--fix` cannot mend. */
  readonly remedy: string;
}

/** A rule that needs nothing but the file. */
export interface Rule<Id extends string = string> extends RuleFacts<Id> {
  check(source: Source): Problem[];
}
