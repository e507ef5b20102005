import { parseConflicts } from "../conflict/hunks";
import { listSides, type Sides } from "../conflict/sides";
import { splitLines } from "../text/lines";

export interface Agreement {
  /** Each line that was in question occurs as often in the result as in the committed file. */
  readonly agrees: boolean;
  /** The two are the same but for whitespace. */
  readonly equal: boolean;
}

function plainLines(text: string): string[] {
  return splitLines(text)
    .map((line) => line.replace(/[\s,;]/g, ""))
    .filter((line) => line !== "");
}

function tally(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of plainLines(text)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

/** In question are the lines of Git's conflict regions, and the lines that no side has. */
export function compare(
  sides: Sides<string>,
  byGit: string,
  result: string,
  committed: string,
): Agreement {
  const regions = parseConflicts(byGit).hunks.flatMap((hunk) =>
    hunk.kind === "conflict" ? [hunk.ours, hunk.theirs] : [],
  );
  const known = new Set(listSides(sides).flatMap(plainLines));
  const [ours, theirs] = [tally(result), tally(committed)];
  const inQuestion = [
    ...regions.flatMap(plainLines),
    ...[...ours.keys()].filter((line) => !known.has(line)),
  ];
  return {
    agrees: inQuestion.every((line) => ours.get(line) === theirs.get(line)),
    equal: result.replace(/\s/g, "") === committed.replace(/\s/g, ""),
  };
}
