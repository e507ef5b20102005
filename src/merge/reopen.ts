import { diffArrays } from "diff";
import { takeSide, type Hunk } from "../conflict/hunks";
import type { Side, Sides } from "../conflict/sides";
import { applyEdits } from "../text/edits";
import { lineStart, nextLineStart, splitLines, type Span } from "../text/lines";

/** A part of the result, which one side has as `text`. */
interface Difference extends Span {
  /** Absent for lines that are only taken in to be seen. */
  readonly side: Side | undefined;
  readonly text: string;
}

/** A part of the result in which it differs from a side, with what each side has there. */
interface Region extends Span, Sides<string> {}

/** Each attempt to close a region again costs two parses. */
const MOST_REGIONS_TO_TRY = 40;
const MOST_DIFFERING_LINES = 4000;

/**
 * Turns an unsound result into a conflict. The markers go round as little as lets all of ours, and
 * all of theirs, be sound. At worst that is every change, which gives the two sides back.
 */
export function reopen(
  result: string,
  sides: Sides<string>,
  clashes: readonly Span[],
  isSound: (text: string) => boolean,
): Hunk[] {
  const all = [...differences(result, sides, "ours"), ...differences(result, sides, "theirs")];
  // Where both sides added the same lines, both lack the second copy. Show the first, or the conflict is empty.
  const doubled = regionsOf(result, all).filter(({ ours, theirs }) => ours === theirs);
  const shown = doubled.filter((region) => clashes.some((clash) => touch(region, clash)));
  const regions = regionsOf(result, [
    ...all,
    ...shown.map((region) => covering(result, [region, ...clashes])),
  ]);
  const works = (open: readonly Region[]): boolean => {
    const hunks = hunksWithRegionsOpen(result, open);
    return (
      open.length > 0 && isSound(takeSide(hunks, "ours")) && isSound(takeSide(hunks, "theirs"))
    );
  };
  const touching = regions.filter((region) => clashes.some((clash) => touch(region, clash)));
  let open = works(touching) ? touching : regions;
  for (const region of open.length <= MOST_REGIONS_TO_TRY ? open : []) {
    const others = open.filter((other) => other !== region);
    if (works(others)) open = others;
  }
  return hunksWithRegionsOpen(result, open);
}

function touch(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

function covering(result: string, spans: readonly Span[]): Difference {
  const start = lineStart(result, Math.min(...spans.map((span) => span.start)));
  const end = nextLineStart(result, Math.max(...spans.map((span) => span.end)) - 1);
  return { start, end, side: undefined, text: "" };
}

function differences(result: string, sides: Sides<string>, side: Side): Difference[] {
  const changes = diffArrays(splitLines(result), splitLines(sides[side]), {
    maxEditLength: MOST_DIFFERING_LINES,
  });
  if (!changes) return [{ start: 0, end: result.length, side, text: sides[side] }];
  let at = 0;
  return changes.flatMap(({ value, added, removed }) => {
    const [start, text] = [at, value.join("")];
    if (!added) at += text.length;
    return added || removed ? [{ start, end: at, side, text: added ? text : "" }] : [];
  });
}

function regionsOf(result: string, all: readonly Difference[]): Region[] {
  const groups: { start: number; end: number; members: Difference[] }[] = [];
  for (const difference of all.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = groups.at(-1);
    if (last && difference.start <= last.end) {
      last.end = Math.max(last.end, difference.end);
      last.members.push(difference);
    } else groups.push({ start: difference.start, end: difference.end, members: [difference] });
  }
  return groups.map(({ start, end, members }) => {
    const merged = result.slice(start, end);
    const textOf = (side: Side): string =>
      applyEdits(
        merged,
        members
          .filter((one) => one.side === side)
          .map((one) => ({ start: one.start - start, end: one.end - start, text: one.text })),
      );
    const [ours, theirs] = [textOf("ours"), textOf("theirs")];
    // Where the result is one side's text, the other side had left the base alone.
    return {
      start,
      end,
      ours,
      theirs,
      base: ours === merged ? theirs : theirs === merged ? ours : "",
    };
  });
}

function hunksWithRegionsOpen(result: string, open: readonly Region[]): Hunk[] {
  const hunks = open.flatMap(({ start, base, ours, theirs }, index): Hunk[] => [
    { kind: "clean", text: result.slice(open[index - 1]?.end ?? 0, start) },
    { kind: "conflict", base, ours, theirs },
  ]);
  return [...hunks, { kind: "clean", text: result.slice(open.at(-1)?.end ?? 0) }];
}
