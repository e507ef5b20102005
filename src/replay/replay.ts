import { createTwoFilesPatch } from "diff";
import { DEFAULT_MARKERS } from "../conflict/hunks";
import { isComplete, listSides, mapSides, type Sides } from "../conflict/sides";
import { readBlobs, type Blob } from "../git/blobs";
import { gitLineMerge } from "../git/merge-file";
import { fileMergesOf, twoParentMerges, type FileMerge } from "../git/past-merges";
import { mergeFile } from "../merge/merge";
import type { Auto } from "../merge/options";
import { baseName, languageOfPath } from "../syntax/language";
import type { Progress } from "../system/terminal";
import { decode } from "../text/encoding";
import { compare } from "./agreement";

/**
 * `clean`: Git and the driver give the same file. `broken`: Git is clean, but verify objects.
 * `resolved`: Git conflicts and the driver does not. `conflict`: both do.
 */
export type Outcome = "clean" | "broken" | "resolved" | "conflict";

export interface ReplayedCase {
  readonly commit: string;
  readonly path: string;
  readonly outcome: Outcome;
  readonly rules: readonly string[];
  readonly remark?: string | undefined;
  /** These are for a resolved case. */
  readonly agrees?: boolean;
  readonly equal?: boolean;
  /** From the driver's result to the committed file, if asked for and they disagree. */
  readonly diff?: string | undefined;
}

export interface Replay {
  readonly auto: Auto;
  readonly merges: number;
  readonly cases: readonly ReplayedCase[];
}

export interface ReplayRequest {
  readonly range: string;
  readonly auto: Auto;
  readonly withDiffs: boolean;
}

const LARGEST_CASE = 1024 * 1024;
const GENERATED = /(?:^|\/)(?:dist|min|build|vendor|node_modules)\/|\.min\.js$/;

/** Enough Git processes at once to keep a small machine busy. */
const MERGES_AT_ONCE = 8;

export async function replay(
  root: string,
  request: ReplayRequest,
  progress: Progress,
): Promise<Replay> {
  const merges = await twoParentMerges(root, request.range);
  const cases: ReplayedCase[] = [];
  const seen = new Set<string>();
  const isNew = ({ base, ours, theirs }: FileMerge): boolean =>
    seen.size < seen.add(base + ours + theirs).size;
  for (let done = 0; done < merges.length; done += MERGES_AT_ONCE) {
    progress(done, merges.length);
    const found = await Promise.all(
      merges.slice(done, done + MERGES_AT_ONCE).map((merge) => fileMergesOf(root, merge)),
    );
    const files = found
      .flat()
      .filter(({ path }) => isSource(path))
      .filter(isNew);
    const blobs = readBlobs(
      root,
      files.flatMap((file) => [...listSides(file), `${file.commit}:${file.path}`]),
    );
    const next = async (): Promise<Blob> => (await blobs.next()).value as Blob;
    for (const file of files) {
      const sides = { base: await next(), ours: await next(), theirs: await next() };
      const committed = await next();
      if (isComplete(sides) && listSides(sides).every(({ length }) => length <= LARGEST_CASE)) {
        cases.push(replayCase(file, sides, committed, request));
      }
    }
    await blobs.return(undefined);
  }
  return { auto: request.auto, merges: merges.length, cases };
}

function isSource(path: string): boolean {
  const language = languageOfPath(path);
  return (
    !GENERATED.test(path) &&
    (language === "json" ? baseName(path) === "package.json" : language !== undefined)
  );
}

/** If the merge deleted or renamed the file, nothing was committed for the result to agree with. */
function replayCase(
  { commit, path }: FileMerge,
  sides: Sides<Buffer>,
  committed: Blob,
  { auto, withDiffs }: ReplayRequest,
): ReplayedCase {
  const lines = gitLineMerge(sides, DEFAULT_MARKERS);
  const { content, clean, rules, remark } = mergeFile(
    sides,
    { path, auto, markers: DEFAULT_MARKERS, lineMerge: gitLineMerge },
    lines,
  );
  const found = { commit, path, rules, remark };
  if (lines?.clean) return { ...found, outcome: clean ? "clean" : "broken" };
  if (!clean) return { ...found, outcome: "conflict" };
  const textOf = (bytes: Uint8Array | undefined): string => (bytes && decode(bytes)?.text) ?? "";
  const [result, wanted] = [textOf(content), textOf(committed)];
  const agreement = compare(mapSides(sides, textOf), textOf(lines?.content), result, wanted);
  const diff =
    withDiffs && !agreement.agrees
      ? createTwoFilesPatch("mergeward", "committed", result, wanted).replace(/^=+\n/, "")
      : undefined;
  return { ...found, outcome: "resolved", ...agreement, diff };
}
