import type { Sides } from "../conflict/sides";
import type { MergeOptions, MergeSettings } from "../merge/options";
import type { Position } from "./operation";

/** One file that the driver merged differently from Git. */
export interface Entry {
  /** From the root of the work tree. */
  readonly path: string;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** Such as `merge` or `rebase`. Empty where the calling Git could not be read. */
  readonly command: string;
  readonly position: Position;
  readonly labels: Sides<string>;
  readonly markerSize: number;
  /** What it takes to get the same result again. */
  readonly settings: MergeSettings & Pick<MergeOptions, "favor">;
  readonly rules: readonly string[];
  readonly remark?: string | undefined;
  readonly clean: boolean;
  readonly cleanInGit: boolean;
  /** The result from its start, cut where the rules that made it change. */
  readonly stretches: readonly Stretch[];
}

export interface Stretch {
  /** A conflict block counts as one line. */
  readonly lines: number;
  readonly rules?: readonly string[] | undefined;
}

/** As Git stores them, before any filter or change of line ends. */
export interface Versions extends Sides<Uint8Array> {
  /** What Git alone would have left. */
  readonly git: Uint8Array;
  readonly result: Uint8Array;
  /** The base that the result was merged from, where history gave a better one. */
  readonly sharedBase?: Uint8Array | undefined;
}

export interface StoredEntry extends Entry {
  /** Counts up through a worktree's record. */
  readonly number: number;
  readonly file: string;
}
