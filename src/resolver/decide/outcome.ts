import type { Problem, Target } from "../file";

/** What a run has come to for one file. `resolved` is finished on disk, but not staged. */
export interface Outcome {
  readonly target: Target;
  readonly state: "staged" | "resolved" | "open" | "failed";
  /** What was done and what is left, to follow the file's name. A failure's stands alone. */
  readonly account: string;
  readonly problems: readonly Problem[];
  /** Where the file was copied to, before text that the user wrote was taken out of it. */
  readonly copy?: string | undefined;
  /** The file of the entry that shows `review` the suggestions that were taken. */
  readonly recorded?: string | undefined;
}

/** An outcome, and the content that it vouches for. */
export interface Written {
  readonly outcome: Outcome;
  readonly content?: Uint8Array | undefined;
  /** Where a side was chosen, its mode. */
  readonly mode?: string | undefined;
}

export function outcomeOf(
  { target }: { readonly target: Target },
  state: Outcome["state"],
  account: string,
  problems: readonly Problem[] = [],
): Outcome {
  return { target, state, account, problems };
}

export function isFinished({ state }: Outcome): boolean {
  return state === "staged" || state === "resolved";
}
