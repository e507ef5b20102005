import { isExact, type Marker } from "../conflict/markers";
import type { Context } from "../syntax/reader";
import { lineStart, withoutLineEnd, type Span } from "../text/lines";

export interface PlacedMarker extends Marker {
  readonly context: Context;
}

/** A conflict block, or what is left of one. */
export interface Block extends Span {
  /** Never empty. Takes in the markers of nested blocks. */
  readonly markers: readonly PlacedMarker[];
  /** It opens, divides and closes. */
  readonly whole: boolean;
  /** It lies wholly in a template literal or a Markdown fence. */
  readonly quoted: boolean;
}

const JUJUTSU_LABEL = /^(?:diff from|changes from|contents of|side #?\d)/i;

/** Git lengthens the markers of an inner merge by two, and Jujutsu by four. More is a decoration. */
const LONGEST_GROWTH = 4;

/** Groups marker lines into blocks, in order, and leaves out the lookalikes. */
export function groupBlocks(
  text: string,
  markers: readonly PlacedMarker[],
  markerSize: number,
): Block[] {
  const closers = pairUp(markers);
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
      blocks.push(blockOf(markers.slice(index, closer + 1), true));
      index = closer;
    } else if (counts(marker) && !isUnderline(text, marker)) {
      const previous = remnant.at(-1);
      if (previous && !follows(previous, marker)) endRemnant();
      remnant.push(marker);
    }
  }
  endRemnant();
  return blocks;
}

/** Maps the index of each marker that opens a whole block to that of its closing marker. */
function pairUp(markers: readonly PlacedMarker[]): Map<number, number> {
  const closers = new Map<number, number>();
  const unclosed: { readonly index: number; readonly size: number; divided: boolean }[] = [];
  markers.forEach((marker, index) => {
    const innermost = unclosed.at(-1);
    if (marker.kind === "open") {
      if (counts(marker)) unclosed.push({ index, size: marker.size, divided: false });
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

/** `<` and `>` are as wrong in JSX text as in code, but a row of `=` is only text there. */
function inCode({ context, kind }: PlacedMarker): boolean {
  return context === "code" || (context === "jsx-text" && (kind === "open" || kind === "close"));
}

function counts(marker: PlacedMarker): boolean {
  if (marker.kind === "jujutsu") return isExact(marker) && JUJUTSU_LABEL.test(marker.label);
  return isExact(marker) || inCode(marker);
}

/** Whether `next` can be a later marker of the same block. */
function follows(previous: Marker, next: Marker): boolean {
  const order = ["open", "jujutsu", "base", "separator", "close"];
  if (previous.size !== next.size) return false;
  return next.kind === "jujutsu"
    ? previous.kind === "open" || previous.kind === "jujutsu"
    : order.indexOf(next.kind) > order.indexOf(previous.kind);
}

function isUnderline(text: string, marker: PlacedMarker): boolean {
  if (marker.kind !== "separator" || inCode(marker)) return false;
  const above = withoutLineEnd(
    text.slice(Math.max(0, marker.start - marker.size - 4), marker.start),
  );
  return (
    above.length - lineStart(above, above.length) === marker.size &&
    /^\p{Lu}[\p{L} ]*$/u.test(above.slice(-marker.size))
  );
}

/** Whether this marker, without the rest of its block, still shows that there was a conflict. */
function standsAlone(text: string, marker: PlacedMarker, markerSize: number): boolean {
  if (inCode(marker)) return !closesTypeArguments(text, marker);
  if (marker.kind === "separator") return false;
  // A row of a Markdown table.
  if (marker.kind === "base" && (marker.label === "" || marker.label.includes("|"))) return false;
  if (marker.label === "") return marker.size === markerSize;
  return marker.size <= markerSize + LONGEST_GROWTH && !/<<<|>>>/.test(marker.label);
}

/** Seven nested type arguments may end on a line of their own. */
function closesTypeArguments(text: string, marker: Marker): boolean {
  if (marker.kind !== "close") return false;
  const before = text.slice(Math.max(0, marker.start - 2000), marker.start);
  const opened = before.match(/[\w$]<(?![<=])/g)?.length ?? 0;
  const closed = before.match(/(?<!=)>/g)?.length ?? 0;
  return opened - closed >= marker.size;
}

function blockOf(markers: readonly PlacedMarker[], whole: boolean): Block {
  const quoted = markers.every(({ context }) => context === "template" || context === "fence");
  return { start: markers[0]!.start, end: markers.at(-1)!.end, markers, whole, quoted };
}
