/** What a kind of file must provide to be merged beyond its lines. */
import type { Hunk } from "../conflict/hunks";
import { SIDES, type Sides } from "../conflict/sides";
import type { Fault } from "../syntax/parsed";
import type { LineEnd } from "../text/lines";
import type { LineMerge, MergeSettings } from "./options";
import type { MergeRule } from "./rules";

export interface MergeInput extends MergeSettings {
  readonly path: string;
  /** Without a BOM, and all with the same line end. */
  readonly texts: Sides<string>;
  readonly lineEnd: LineEnd;
  /** Git's line merge, or the stand-in that the caller chose. */
  readonly lineMerge?: LineMerge;
  /** How the user calls mergeward. Without it, a remark suggests no command. */
  readonly command?: string | undefined;
}

export interface Combined {
  /** Whole lines. Each conflict has its base and its reason. */
  readonly hunks: readonly Hunk[];
  readonly rules: readonly MergeRule[];
  /** What the line merge got wrong. These hunks then stand even if they leave more open. */
  readonly overrulesLines?: string | undefined;
}

export interface Merger {
  /** Called where the line merge conflicts. */
  combine(): Combined | Declined;
  /** What is wrong with a merged text, and was wrong in neither side. */
  faultsIn(text: string): readonly Fault[];
  /** Equal for two texts that differ only in layout. Comments and literal text count. `undefined` if it does not parse. */
  readonly codeOf?: ((text: string) => string | undefined) | undefined;
}

/** The line merge's conflict stands, and there is always a reason. */
export type Declined =
  /** `remark` is for the driver's message. */
  | { readonly remark: string; readonly reasons?: Reasons }
  /** Each conflict has its reason, so `note` is only for `merge --explain`. */
  | { readonly remark?: undefined; readonly reasons: Reasons; readonly note: string };

/** Hunks that are no result, but whose reasons hold for the line merge's conflicts there. */
type Reasons = readonly Hunk[];

export function notCombined(cause: string): Declined {
  return { remark: `the edits were not combined, because ${cause}` };
}

/** `errors` has the parser's message for each version that it cannot read. */
export function unparsed(errors: Sides<string | undefined>): Declined {
  const version = SIDES.find((side) => errors[side] !== undefined) ?? "base";
  const name = version === "base" ? "the base" : version;
  return notCombined(`${name} does not parse${errors[version] ? ` (${errors[version]})` : ""}`);
}

export interface FileKind {
  /** File names, in the form of `.gitattributes`, with `*` as the only wildcard. */
  readonly patterns: readonly string[];
  /** Loads the kind's code, which costs nothing until such a file is met. */
  readonly open: (input: MergeInput) => Merger | undefined;
}
