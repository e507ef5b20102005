import {
  parseConflicts,
  takeSide,
  type ConflictHunk,
  type MarkedConflict,
  type ParsedConflicts,
} from "../../conflict/hunks";
import { mapSides, type Sides } from "../../conflict/sides";
import { check, type Detection } from "../../rules/check";
import { REFORMATTED_CONFLICT, WHOLE_CONFLICT } from "../../rules/conflict-marker";
import { decode, type Decoded } from "../../text/encoding";
import { locator, nextLineStart, type Span } from "../../text/lines";
import type { Background, Problem, TextFile } from "../file";
import { hasCommittedMarkers } from "./committed";
import { exampleJudge } from "./examples";

export interface PlacedBlock extends MarkedConflict {
  readonly start: number;
}

export interface Blocks {
  readonly blocks: readonly PlacedBlock[];
  readonly malformed: readonly Problem[];
}

/** The conflicts in a text, without the examples. */
export function findBlocks(content: Decoded, background: Background): Blocks {
  const { text } = content;
  const { target, markerSize } = background;
  const fits = versionsTest(background);
  const parsed = parseConflicts(text, markerSize, fits);
  const findings = isPlainMerge(parsed.hunks, background)
    ? []
    : markerFindings(content, target.path, markerSize);
  const findingAt = new Map(findings.map((finding) => [finding.offset, finding]));
  const judge = exampleJudge(findings, background);
  const locate = locator(text);
  const blocks: PlacedBlock[] = [];
  const lines = new Set<number>();

  /** Blocks within a block have no finding of their own, and go by the outermost one's. */
  const visit = (from: number, hunks: ParsedConflicts["hunks"], outermost?: Detection): void => {
    let start = from;
    for (const hunk of hunks) {
      const end = start + hunk.text.length;
      if (hunk.kind === "conflict") {
        const { line } = locate(start);
        const inside = nextLineStart(text, start);
        const inner = (): ParsedConflicts["hunks"] =>
          parseConflicts(text.slice(inside, end), markerSize, fits).hunks;
        // A merge may have conflicted in the middle of an example.
        const withoutInner = (): string => text.slice(start, inside) + takeSide(inner(), "ours");
        const [finding, known] = [findingAt.get(start), blocks.length];
        const isExample = judge.isExample(finding ?? outermost, withoutInner);
        if (isExample) visit(inside, inner(), finding ?? outermost);
        // What the hook refuses is never passed over.
        if (!isExample || (judge.isRefused(finding) && blocks.length === known))
          blocks.push({ ...hunk, start, line });
        for (let at = line, last = locate(end - 1).line; at <= last; at++) lines.add(at);
      }
      start = end;
    }
  };
  visit(0, parsed.hunks);

  const shapes = new Map(parsed.malformed.map(({ line, problem }) => [line, problem]));
  const malformed = findings
    .filter(({ line }) => !lines.has(line))
    .filter((found) => judge.isRefused(found) || !judge.isExample(found, () => found.identity[0]!))
    .map(({ line, rule, message }): Problem => {
      const altered = message === WHOLE_CONFLICT || rule === "quoted-conflict";
      const shape =
        message === REFORMATTED_CONFLICT
          ? ""
          : (shapes.get(line) ?? (altered ? "has indented or reformatted markers" : ""));
      return { kind: "marker", line, message: shape ? `This conflict ${shape}.` : message };
    });
  return { blocks, malformed };
}

/** Seven of one sign, also as a formatter spaces or escapes them. */
export const MARKER_LIKE = /([<|=>%+])(?:\W?\1){6}/;

/**
 * A file as a merge leaves it has blocks, and nothing else like a marker. The rules have nothing to
 * add then, and lexing a large file for them would delay the first screen.
 */
function isPlainMerge(
  hunks: ParsedConflicts["hunks"],
  { examples, committed }: Background,
): boolean {
  return (
    examples === "committed" &&
    !hasCommittedMarkers(committed) &&
    hunks.some(({ kind }) => kind === "conflict") &&
    !hunks.some(({ kind, text }) => kind === "clean" && MARKER_LIKE.test(text))
  );
}

export function isMarkerRule({ rule }: Pick<Detection, "rule">): boolean {
  return rule === "conflict-marker" || rule === "quoted-conflict";
}

export function markerFindings(content: Decoded, path: string, markerSize: number): Detection[] {
  return check(content, { path, markerSize }).filter(isMarkerRule);
}

/** Makes the test for whether each side of a conflict is whole lines of that side's version. */
function versionsTest({ versions }: Background): (conflict: ConflictHunk) => boolean {
  let texts: Sides<string> | undefined;
  return (conflict) => {
    texts ??= versions && mapSides(versions, (bytes) => `\n${decode(bytes)!.text}\n`);
    return (["base", "ours", "theirs"] as const).every((side) =>
      texts?.[side].includes(`\n${conflict[side] ?? ""}`),
    );
  };
}

/** The first markers in a part of a file's new text. */
export function leftoverMarkers(
  file: TextFile,
  text: string,
  { start, end }: Span,
): { readonly line: number } | undefined {
  const locate = locator(text);
  const [first, last] = [locate(start).line, locate(Math.max(start, end - 1)).line];
  const { blocks, malformed } = findBlocks({ ...file.format, text }, file);
  return [...blocks, ...malformed].find(({ line }) => end > start && line >= first && line <= last);
}
