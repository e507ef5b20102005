/** What a run of the resolver is asked for, and what it comes to. */
import type { Outcome } from "./decide/outcome";
import type { ConflictedFile, Place } from "./file";
import type { Orders } from "./write/orders";

export interface ResolveRequest extends Orders {
  readonly cwd: string;
  readonly paths: readonly string[];
  /** The id of the one conflict that the orders are for. */
  readonly conflict?: string | undefined;
  /** In place of the orders: all the chores of a merge, or the higher versions alone. */
  readonly chores?: "all" | "versions" | undefined;
  readonly list: boolean;
  readonly format: "text" | "json";
}

export interface Report {
  readonly place: Place;
  /** The files that are still open, where the run was to list them. */
  readonly listed: readonly ConflictedFile[];
  readonly outcomes: readonly Outcome[];
  readonly failures: readonly string[];
  /** The outcomes were printed as they came. */
  readonly isTold?: boolean;
}
