/** Merges a file that Git conflicts on from a better base: one with the changes that both sides had. */
import { openSize } from "../../conflict/hunks";
import { SIDES, winner, type Sides } from "../../conflict/sides";
import { bytesAsText } from "../../text/encoding";
import { isGenerated } from "../steps";
import { mergeFile, type MergeResult } from "../merge";
import type { LineResult, MergeOptions } from "../options";
import type { FileHistory, SharedBase } from "./shared-base";

// Most conflicts have no history to search.
const search = (): typeof import("./shared-base") => require("./shared-base");

export const HISTORY_RULE = "history";
const COMMITS_NAMED = 3;
const ID_LENGTH = 10;

/** As `mergeFile`. `readHistory` is called only for a conflict. */
export function mergeWithHistory(
  sides: Sides<Uint8Array>,
  options: MergeOptions,
  lines: LineResult | undefined,
  readHistory: () => readonly FileHistory[] | undefined,
): MergeResult {
  const plain = mergeFile(sides, options, lines);
  // Even where that is clean: it takes a line that one side has dropped again for the other's addition.
  const histories =
    lines?.clean || options.auto === "off" || options.generatedBy ? undefined : readHistory();
  const shared = histories?.map((history) => search().findSharedBase(history)).find(Boolean);
  if (!shared) return plain;
  const commits = nameCommits(shared);
  if (shared.revertedBy)
    return {
      ...(plain.rules.length > 0 ? mergeFile(sides, { ...options, auto: "off" }, lines) : plain),
      remark: `both sides had one change (${commits}), which ${shared.revertedBy} reverted. Check whether it should come back`,
    };
  const result = mergeFrom({ ...sides, base: shared.base }, options);
  if (!result || !isBetter(result, plain)) return plain;
  return {
    ...result,
    rules: [HISTORY_RULE, ...result.rules],
    remark: [`the base has what both sides had (${commits})`, result.remark]
      .filter(Boolean)
      .join("; "),
    base: shared.base,
  };
}

function mergeFrom(sides: Sides<Uint8Array>, options: MergeOptions): MergeResult | undefined {
  const side = winner(sides, sameBytes);
  if (side) return mergeFile(sides, options, { content: sides[side], clean: true });
  const texts = { ours: bytesAsText(sides.ours), theirs: bytesAsText(sides.theirs) };
  if (isGenerated(options, texts)) return undefined;
  const { labels } = options.markers;
  const base = `${labels.base}, with what both sides had`;
  return mergeFile(sides, {
    ...options,
    markers: { ...options.markers, labels: { ...labels, base } },
  });
}

/** What was combined from Git's base never stands against it, but Git's own conflict may. */
function isBetter(result: MergeResult, plain: MergeResult): boolean {
  if (sameBytes(result.content, plain.content)) return false;
  return result.clean || plain.rules.length > 0 || openSize(result.hunks) < openSize(plain.hunks);
}

function sameBytes(these: Uint8Array, those: Uint8Array): boolean {
  return Buffer.compare(these, those) === 0;
}

function nameCommits({ commits }: SharedBase): string {
  return SIDES.map((side) => {
    const named = commits[side].slice(-COMMITS_NAMED).map((id) => id.slice(0, ID_LENGTH));
    const earlier = commits[side].length - named.length;
    return `${side} in ${named.join(" ")}${earlier > 0 ? ` and ${earlier} earlier` : ""}`;
  }).join(", ");
}
