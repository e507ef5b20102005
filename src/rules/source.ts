import { textBefore } from "../conflict/loose-markers";
import { DEFAULT_MARKER_SIZE, isExact, type Marker } from "../conflict/markers";
import {
  hashbangAt,
  languageOf,
  leadingHashbang,
  namesProgram,
  type Hashbang,
} from "../hashbang/locate";
import { namesSourceMap } from "../hashbang/source-map";
import type { Context, Place, Reader } from "../syntax/reader";
import type { Decoded } from "../text/encoding";
import { groupBlocks, type Block } from "./blocks";
import { dataTest } from "./data-files";
import { wasMarker, type PlacedMarker } from "./lookalikes";
import { markerCandidates, readerFor } from "./reading";

/** What the rules need to know about a file besides its content. */
export interface FileFacts {
  /** Only its name and extension matter, and whether it is in one of Jujutsu's folders. */
  readonly path: string;
  readonly executable?: boolean | undefined;
  /** A `package.json` names the file in `bin`. */
  readonly isBin?: boolean | undefined;
  /** Git's `conflict-marker-size` attribute. */
  readonly markerSize?: number | undefined;
  /** A source map lies beside the file. One that the file names is found without this. */
  readonly hasSourceMap?: boolean | undefined;
  /** Git turns this file's CRLF into LF when it stores it. */
  readonly storedWithLf?: boolean | undefined;
}

/** A `#!` in code position, past the first byte. */
export interface StrayHashbang extends Hashbang {
  readonly nested: boolean;
  readonly inConflict: boolean;
}

/** A file, read once for all the rules. */
export interface Source extends Decoded, FileFacts {
  readonly isJs: boolean;
  /** The hashbang on line 1. */
  readonly hashbang: Hashbang | undefined;
  /** In JS only. */
  readonly strays: readonly StrayHashbang[];
  readonly blocks: readonly Block[];
  /** The offsets of the comments that allow the next block or line. */
  readonly allowances: readonly number[];
}

const ALLOWANCE = "mergeward-ignore-next";
const COMMENT_LEADER = /#|\/\/|\/\*|\(\*|\{-|--|^\s*(?:[;%*']|\.\.|rem\b)/i;

type Stop =
  | { readonly kind: "marker"; readonly offset: number; readonly marker: Marker }
  | { readonly kind: "hashbang" | "allowance"; readonly offset: number };

export function readSource(content: Decoded, facts: FileFacts): Source {
  const { text } = content;
  const language = languageOf(facts.path, text);
  const isJs = language !== undefined && language !== "json";
  const markerSize = Math.max(facts.markerSize ?? 0, DEFAULT_MARKER_SIZE);
  const first = leadingHashbang(text);
  const hashbang = first && (isJs || namesProgram(first)) ? first : undefined;

  const stops: Stop[] = [
    ...markerCandidates(text, facts.path, markerSize).map((marker): Stop => ({
      kind: "marker",
      offset: marker.start,
      marker,
    })),
    ...(isJs ? occurrences(text, "#!") : []).map((offset): Stop => ({ kind: "hashbang", offset })),
    ...occurrences(text, ALLOWANCE).map((offset): Stop => ({ kind: "allowance", offset })),
  ].sort((a, b) => a.offset - b.offset);
  const { markers, strays, allowances } = visit(text, stops, readerFor(text, facts.path, language));

  const isData = dataTest(facts.path, text);
  const placed = markers.map((marker): PlacedMarker => {
    const isBare = marker.kind === "separator" && isExact(marker) && marker.size === markerSize;
    return isBare && isData(marker.start) ? { ...marker, context: "code" } : marker;
  });
  const blocks = groupBlocks(text, placed, markerSize);
  return {
    ...facts,
    ...content,
    isJs,
    hasSourceMap: strays.length > 0 && (facts.hasSourceMap || namesSourceMap(text)),
    hashbang,
    blocks,
    allowances,
    strays: placeInBlocks(strays, blocks),
  };
}

function occurrences(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) offsets.push(at);
  return offsets;
}

type Stray = Omit<StrayHashbang, "inConflict">;

/** Finds what each stop is part of. Markers and hashbangs are skipped: a quote in them opens nothing. */
function visit(
  text: string,
  stops: readonly Stop[],
  reader: Reader,
): { markers: PlacedMarker[]; strays: Stray[]; allowances: number[] } {
  const [markers, strays, allowances]: [PlacedMarker[], Stray[], number[]] = [[], [], []];
  const openConflicts: { readonly size: number; readonly rewind: () => void }[] = [];
  let skipped = 0;
  let place: Place = { context: "prose", nested: false };
  for (const stop of stops) {
    // A reflowed line may hold several markers, which share the place of the first.
    if (stop.offset >= skipped) place = reader.readTo(stop.offset);
    else if (stop.kind !== "marker") continue;
    const { context, nested, dialect } = place;
    if (stop.kind === "marker") {
      const { marker } = stop;
      const placed = { ...marker, context, dialect };
      if (marker.shortened && !wasMarker(text, placed)) continue;
      markers.push(placed);
      if (marker.place !== "own line") continue;
      const conflict = openConflicts.at(-1);
      if (marker.kind === "open") openConflicts.push({ size: marker.size, rewind: reader.mark() });
      else if (conflict?.size === marker.size) {
        if (marker.kind === "close") openConflicts.pop();
        else conflict.rewind();
      }
      // In a template or comment, the line may be the one that closes it.
      if (
        context === "code" ||
        context === "jsx-text" ||
        !/(?:`|\*\/)[\s;,)]*$/.test(marker.label)
      ) {
        skipped = marker.end;
      }
    } else if (stop.kind === "allowance") {
      if (isComment(text, stop.offset, context)) allowances.push(stop.offset);
    } else if (context === "code") {
      const hashbang = hashbangAt(text, stop.offset);
      if (stop.offset > 0) strays.push({ ...hashbang, nested });
      skipped = hashbang.end;
    }
    reader.skipTo(skipped);
  }
  return { markers, strays, allowances };
}

function isComment(text: string, offset: number, context: Context): boolean {
  if (context !== "prose" && context !== "fence" && context !== "cell")
    return context === "comment";
  return COMMENT_LEADER.test(textBefore(text, offset));
}

/** A hashbang that heads a side of a conflict on line 1 will be in place once a side is chosen. */
function placeInBlocks(strays: readonly Stray[], blocks: readonly Block[]): StrayHashbang[] {
  const sideStarts = new Set(
    blocks[0]?.start === 0 ? blocks[0].markers.map((marker) => marker.end) : [],
  );
  let index = 0;
  return strays
    .filter((stray) => !sideStarts.has(stray.start))
    .map((stray) => {
      while (index < blocks.length && blocks[index]!.end <= stray.start) index++;
      return { ...stray, inConflict: (blocks[index]?.start ?? Infinity) < stray.start };
    });
}
