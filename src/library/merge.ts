import { DEFAULT_MARKERS, type ConflictStyle, type Hunk } from "../conflict/hunks";
import { listSides, mapSides, type Side, type Sides } from "../conflict/sides";
import { gitLineMerge } from "../git/merging/merge-file";
import { diff3LineMerge } from "../merge/diff3-lines";
import { mergeFile } from "../merge/merge";
import { AUTO_LEVELS, KIND_IDS, type Auto, type KindId } from "../merge/options";
import type { Probe } from "../merge/probe";
import { oneOf } from "../one-of";
import { hasGit } from "../system/programs";
import { checkContent, type Content, type Like } from "./content";

export interface MergeTextsOptions {
  /** The file's name, which gives its language. Nothing is read from disk. Default: a `.js` file. */
  readonly path?: string;
  /** What to merge it as, whatever its name. */
  readonly kind?: KindId;
  /** Default: `safe`. */
  readonly auto?: Auto;
  /** `higher` takes the higher version where both sides raised one in package.json. */
  readonly versions?: "conflict" | "higher";
  /** The side that gets each conflict that is left. */
  readonly favor?: Side;
  readonly markerSize?: number;
  readonly style?: ConflictStyle;
  readonly labels?: Partial<Sides<string>>;
  /** Default: `git` if it is on PATH, else `diff3`, which starts no process. */
  readonly lines?: "git" | "diff3";
  /** @internal For the project's own tests. */
  readonly probe?: Probe;
}

export interface MergeTextsResult<T extends Content> {
  /** With markers, unless it is clean. */
  readonly content: Like<T>;
  readonly clean: boolean;
  /** The ids of what was applied beyond the line merge. */
  readonly rules: readonly string[];
  /** Why a clean line merge became a conflict, or why the later steps did not run. */
  readonly remark?: string | undefined;
  /** The content as text, cut into clean stretches and conflicts. Each conflict has its `reason`. */
  readonly hunks: readonly Hunk[];
}

/** What the merge driver makes of three versions of a file. */
export function mergeTexts<T extends Content>(
  sides: Sides<T>,
  options: MergeTextsOptions = {},
): MergeTextsResult<T> {
  const { path = "file.js", auto = "safe", favor, markerSize, style, labels, lines } = options;
  const bytes = mapSides<Content, Uint8Array>(sides, (content, name) => {
    checkContent(content, `"${name}"`);
    return typeof content === "string" ? Buffer.from(content) : content;
  });
  const result = mergeFile(bytes, {
    path,
    probe: options.probe,
    // The running script is the caller's, which has this package as a dependency.
    command: "npx mergeward",
    auto: oneOf(auto, AUTO_LEVELS, '"auto"'),
    versions: oneOf(options.versions ?? "conflict", ["conflict", "higher"], '"versions"'),
    kind: options.kind && oneOf(options.kind, KIND_IDS, '"kind"'),
    favor: favor && oneOf(favor, ["ours", "theirs"], '"favor"'),
    markers: {
      size: markerSize ?? DEFAULT_MARKERS.size,
      style: style ?? DEFAULT_MARKERS.style,
      labels: mapSides(DEFAULT_MARKERS.labels, (label, side) => labels?.[side] ?? label),
    },
    lineMerge: (lines ? lines === "git" : hasGit()) ? gitLineMerge : diff3LineMerge,
  });
  const isText = listSides(sides).every((content) => typeof content === "string");
  return {
    ...result,
    content: (isText ? Buffer.from(result.content).toString() : result.content) as Like<T>,
  };
}
