import { endsLine, locator, type LineEnd } from "../text/lines";
import { DEFAULT_MARKER_SIZE, findExactMarkers, type Marker } from "./markers";
import type { Side, Sides } from "./sides";

export interface CleanHunk {
  readonly kind: "clean";
  readonly text: string;
  /** The ids of the merge rules that made these lines, where any did. */
  readonly rules?: readonly string[] | undefined;
}

export interface ConflictHunk {
  readonly kind: "conflict";
  readonly ours: string;
  readonly theirs: string;
  /** Absent where the markers are in Git's `merge` style. */
  readonly base?: string | undefined;
  /** Why the merge left it open, in one line. Absent where it was read from markers. */
  readonly reason?: string | undefined;
}

export type Hunk = CleanHunk | ConflictHunk;

/** A conflict that was read from marker text. */
export interface MarkedConflict extends ConflictHunk {
  /** The block as it stands in the file, markers included. */
  readonly text: string;
  /** The line of its first marker, from 1. */
  readonly line: number;
  readonly labels: Sides<string>;
}

/** Invariant: the `text` of the hunks, joined, is the text that was parsed. */
export interface ParsedConflicts {
  readonly hunks: readonly (CleanHunk | MarkedConflict)[];
  /** Opening markers that start no well-formed block. Their text is in the clean hunks. */
  readonly malformed: readonly { readonly line: number; readonly problem: string }[];
}

export type ConflictStyle = "merge" | "diff3" | "zdiff3";

export interface MarkerOptions {
  readonly size: number;
  readonly style: ConflictStyle;
  readonly labels: Sides<string>;
}

export const DEFAULT_MARKERS: MarkerOptions = {
  size: DEFAULT_MARKER_SIZE,
  style: "merge",
  labels: { base: "base", ours: "ours", theirs: "theirs" },
};

interface Block {
  readonly open: Marker;
  readonly dividers: Marker[];
  close?: Marker;
}

/**
 * Reads the outermost conflict blocks. A block nested in a side stays part of that side's text.
 * A heading's underline looks like a second separator: such a block is read only if `fits` accepts
 * exactly one way to divide it.
 */
export function parseConflicts(
  text: string,
  markerSize: number = DEFAULT_MARKER_SIZE,
  fits?: (conflict: ConflictHunk) => boolean,
): ParsedConflicts {
  const hunks: (CleanHunk | MarkedConflict)[] = [];
  const malformed: { line: number; problem: string }[] = [];
  const locate = locator(text);
  let done = 0;
  for (const { open, dividers, close } of pairMarkers(findExactMarkers(text, markerSize))) {
    if (open.start < done) continue;
    const { line } = locate(open.start);
    const readings = close ? readingsOf(text, open, dividers, close) : [];
    const isPlain = dividers.filter(({ kind }) => kind === "separator").length === 1;
    const [reading, ...others] = isPlain ? readings : readings.filter((one) => fits?.(one));
    if (!close || !reading || others.length > 0) {
      malformed.push({ line, problem: close ? describeShape(dividers) : "has no closing marker" });
      continue;
    }
    const base = dividers.find(({ kind }) => kind === "base")?.label ?? "";
    if (open.start > done) hunks.push({ kind: "clean", text: text.slice(done, open.start) });
    hunks.push({
      ...reading,
      labels: { ours: open.label, base, theirs: close.label },
      text: text.slice(open.start, close.end),
      line,
    });
    done = close.end;
  }
  if (done < text.length) hunks.push({ kind: "clean", text: text.slice(done) });
  return { hunks, malformed };
}

/** One for each separator that could be the block's own. */
function readingsOf(
  text: string,
  open: Marker,
  dividers: readonly Marker[],
  close: Marker,
): ConflictHunk[] {
  const [base, ...others] = dividers.filter(({ kind }) => kind !== "separator");
  if (others.length > 0 || base?.kind === "jujutsu") return [];
  return dividers
    .filter(({ start }) => start > (base ?? open).start)
    .map((separator) => ({
      kind: "conflict",
      ours: text.slice(open.end, (base ?? separator).start),
      base: base && text.slice(base.end, separator.start),
      theirs: text.slice(separator.end, close.start),
    }));
}

/** Only markers of one size belong together; that is how Git tells nested conflicts apart. */
function pairMarkers(markers: readonly Marker[]): Block[] {
  const blocks: Block[] = [];
  const unclosedBySize = new Map<number, Block[]>();
  for (const marker of markers) {
    const unclosed = unclosedBySize.get(marker.size) ?? [];
    unclosedBySize.set(marker.size, unclosed);
    if (marker.kind === "open") {
      const block = { open: marker, dividers: [] };
      blocks.push(block);
      unclosed.push(block);
    } else if (marker.kind === "close") {
      const block = unclosed.pop();
      if (block) block.close = marker;
    } else if (marker.kind !== "jujutsu" || marker.label !== "") {
      unclosed.at(-1)?.dividers.push(marker);
    }
  }
  return blocks;
}

function describeShape(dividers: readonly Marker[]): string {
  if (dividers.some(({ kind }) => kind === "jujutsu")) return "is in Jujutsu's form";
  const separators = dividers.filter(({ kind }) => kind === "separator").length;
  if (separators === 0) return "has no separator";
  return separators > 1 ? "has more than one separator" : "has a misplaced base marker";
}

export function printHunks(
  hunks: readonly Hunk[],
  markers: MarkerOptions,
  lineEnd: LineEnd,
): string {
  const marker = (character: string, label = ""): string =>
    character.repeat(markers.size) + (label && ` ${label}`) + lineEnd;
  const side = (text: string): string => (text === "" || endsLine(text) ? text : text + lineEnd);
  const printConflict = ({ ours, base, theirs }: ConflictHunk): string =>
    marker("<", markers.labels.ours) +
    side(ours) +
    (markers.style === "merge" ? "" : marker("|", markers.labels.base) + side(base ?? "")) +
    marker("=") +
    side(theirs) +
    marker(">", markers.labels.theirs);
  return hunks.map((hunk) => (hunk.kind === "clean" ? hunk.text : printConflict(hunk))).join("");
}

/** How much the user has to read and decide; 0 if nothing. */
export function openSize(hunks: readonly Hunk[]): number {
  const sizeOf = (hunk: Hunk): number =>
    hunk.kind === "clean" ? 0 : 1 + hunk.ours.length + hunk.theirs.length;
  return hunks.reduce((sum, hunk) => sum + sizeOf(hunk), 0);
}

/** The text with every conflict decided for one side. */
export function takeSide(hunks: readonly Hunk[], side: Side): string {
  return hunks.map((hunk) => (hunk.kind === "clean" ? hunk.text : hunk[side])).join("");
}
