/**
 * Conflicts whose markers a formatter has indented, escaped or joined to the text around them.
 * No one of these markers proves anything, since prose may name it. All of them in order do.
 */
import { textBefore } from "../conflict/loose-markers";
import { LONGEST_GROWTH, type PlacedMarker } from "./lookalikes";

/**
 * Maps the index of each marker that opens such a block to that of its closing marker. `intact`
 * is that map for the blocks as Git wrote them, which are passed over.
 */
export function pairReformatted(
  text: string,
  markers: readonly PlacedMarker[],
  intact: ReadonlyMap<number, number>,
  markerSize: number,
): Map<number, number> {
  const closers = new Map<number, number>();
  let open: number | undefined;
  let divided = false;
  for (let index = 0; index < markers.length; index++) {
    const marker = markers[index]!;
    const opener = open === undefined ? undefined : markers[open];
    if (intact.has(index)) [index, open] = [intact.get(index)!, undefined];
    else if (marker.size > markerSize + LONGEST_GROWTH) continue;
    // A longer marker belongs to an inner conflict.
    else if (opener && marker.size > opener.size) continue;
    else if (opens(text, marker)) [open, divided] = [index, false];
    else if (marker.size !== opener?.size) continue;
    else if (marker.kind === "separator") divided ||= divides(text, marker);
    else if (marker.kind === "close") {
      // Markdown reads this marker as seven nested quotes, and may turn the separator into a heading.
      if (opener.dialect === "markdown" ? marker.spaced : divided) closers.set(open!, index);
      if (closers.has(open!) || marker.place === "own line") open = undefined;
    }
  }
  return closers;
}

function opens(text: string, marker: PlacedMarker): boolean {
  const { kind, dialect, label, start, size, indent } = marker;
  if (kind !== "open" || dialect === undefined) return false;
  // As in "the lines <<<<<<< and ======= and >>>>>>>".
  if (
    !/\s/.test(text.charAt(start + indent + size)) ||
    /^(?:and|or|to|then)\s|^\S+ (?:and|to) ={7}/.test(label)
  )
    return false;
  // As in "look for <<<<<<< HEAD, then ======= and >>>>>>> topic". No label of Git's ends so.
  if (/^[\w/-]+[,;:.](?:\s|$)/.test(label)) return false;
  // A comment, or a command that searches for markers.
  if (dialect === "yaml") return /^[\s[{]*$/.test(textBefore(text, start));
  return dialect !== "graphql" || marker.place === "own line";
}

/** YAML's formatter joins lines. An example in a block of text keeps the separator on its own. */
function divides(text: string, { dialect, place, end }: PlacedMarker): boolean {
  if (place === "own line") return dialect !== "yaml";
  return /[\s>]/.test(text.charAt(end));
}
