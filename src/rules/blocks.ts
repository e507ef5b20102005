import type { Marker } from "../conflict/markers";
import type { Span } from "../text/lines";
import { counts, isUnderline, standsAlone, type PlacedMarker } from "./lookalikes";
import { pairReformatted } from "./reformatted";

/** A conflict block, or what is left of one. */
export interface Block extends Span {
  /** Never empty. Takes in the markers of nested blocks. */
  readonly markers: readonly PlacedMarker[];
  /** It opens, divides and closes. */
  readonly whole: boolean;
  /** It lies wholly in a template literal, a Markdown fence or a notebook cell. */
  readonly quoted: boolean;
}

/** Groups marker lines into blocks, in order, and leaves out the lookalikes. */
export function groupBlocks(
  text: string,
  markers: readonly PlacedMarker[],
  markerSize: number,
): Block[] {
  const closers = pairUp(text, markers);
  for (const [open, close] of pairReformatted(text, markers, closers, markerSize))
    closers.set(open, close);
  const blocks: Block[] = [];
  let remnant: PlacedMarker[] = [];
  const endRemnant = (): void => {
    const telling = remnant.some((marker) => standsAlone(text, marker, markerSize));
    if (telling) blocks.push(blockOf(remnant, false));
    remnant = [];
  };

  for (let index = 0; index < markers.length; index++) {
    const marker = markers[index]!;
    const closer = closers.get(index);
    if (closer !== undefined) {
      endRemnant();
      blocks.push(blockOf(markersOfBlock(markers.slice(index, closer + 1)), true));
      index = closer;
    } else if (counts(text, marker) && !isUnderline(text, marker)) {
      const previous = remnant.at(-1);
      if (previous && !follows(previous, marker)) endRemnant();
      remnant.push(marker);
    }
  }
  endRemnant();
  return blocks;
}

/** Maps the index of each marker that opens a whole block to that of its closing marker. */
function pairUp(text: string, markers: readonly PlacedMarker[]): Map<number, number> {
  const closers = new Map<number, number>();
  const unclosed: { readonly index: number; readonly size: number; divided: boolean }[] = [];
  markers.forEach((marker, index) => {
    if (marker.place !== "own line") return;
    const innermost = unclosed.at(-1);
    if (marker.kind === "open") {
      if (counts(text, marker)) unclosed.push({ index, size: marker.size, divided: false });
    } else if (marker.kind === "close") {
      // In a Markdown file, a formatter turns this marker into nested quotes: any form closes.
      const open = innermost?.size === marker.size ? unclosed.pop() : undefined;
      if (open?.divided) closers.set(open.index, index);
      else if (open && marker.spaced) closers.set(open.index, index);
    } else if (innermost?.size === marker.size) {
      innermost.divided = true;
    }
  });
  return closers;
}

/** In a block that Git wrote, a ruler in a comment of one side is content. */
function markersOfBlock(within: readonly PlacedMarker[]): readonly PlacedMarker[] {
  const onOwnLine = ({ place }: Marker): boolean => place === "own line";
  return onOwnLine(within[0]!) && onOwnLine(within.at(-1)!) ? within.filter(onOwnLine) : within;
}

/** Whether `next` can be a later marker of the same block. */
function follows(previous: Marker, next: Marker): boolean {
  const order = ["open", "jujutsu", "base", "separator", "close"];
  if (previous.size !== next.size) return false;
  return next.kind === "jujutsu"
    ? previous.kind === "open" || previous.kind === "jujutsu"
    : order.indexOf(next.kind) > order.indexOf(previous.kind);
}

function blockOf(markers: readonly PlacedMarker[], whole: boolean): Block {
  const quoted = markers.every(({ context }) => ["template", "fence", "cell"].includes(context));
  return { start: markers[0]!.start, end: markers.at(-1)!.end, markers, whole, quoted };
}
