/** Tells one marker from what only looks like one. */
import { runsIntoNextMarker, textBefore } from "../conflict/loose-markers";
import { isExact, type Marker } from "../conflict/markers";
import type { Place } from "../syntax/reader";
import { lineStart, withoutLineEnd } from "../text/lines";

export interface PlacedMarker extends Marker, Pick<Place, "context" | "dialect"> {}

const JUJUTSU_LABEL = /^(?:diff from|changes from|contents of|side #?\d)/i;

/** Git lengthens the markers of an inner merge by two, and Jujutsu by four. More is a decoration. */
export const LONGEST_GROWTH = 4;

/** A commit, as a pick or a revert names it. A formatter may have wrapped its subject. */
const COMMIT_LABEL = /^(?:parent of )?[0-9a-f]{7,64}(?:$| \(|\.\.\. )/;

const BRANCH_LABEL = /^(?:[a-z][a-z\d]*|[\w\\.]+[/_-][\w\\./-]*\w)$/;

/** What Git writes after a marker, and a person would not write as a line of a quotation. */
function isGitLabel(label: string): boolean {
  return (
    ["HEAD", "Updated upstream", "Stashed changes"].includes(label) ||
    COMMIT_LABEL.test(label) ||
    BRANCH_LABEL.test(label)
  );
}

/** Whether a run that is one character short was a marker. Examples miscount, and replies nest six deep. */
export function wasMarker(
  text: string,
  { context, kind, label, start, end }: PlacedMarker,
): boolean {
  if (!["code", "jsx-text", "prose"].includes(context) || !isGitLabel(label)) return false;
  const around = text.slice(Math.max(0, start - 300), start) + "\n" + text.slice(end, end + 2);
  return kind === "open" || context !== "prose" || !/^>(?!>{5,} )/m.test(around);
}

/** Whether it can be part of a conflict without the help of the markers around it. */
export function counts(text: string, marker: PlacedMarker): boolean {
  if (marker.kind === "jujutsu") return isExact(marker) && JUJUTSU_LABEL.test(marker.label);
  if (marker.place === "inside a line") return false;
  return (
    isExact(marker) ||
    marker.shortened ||
    inCode(marker) ||
    runsIntoNextMarker(text, marker) ||
    isReformattedRemnant(text, marker)
  );
}

/** `<` and `>` are as wrong in JSX text as in code, but a row of `=` is only text there. */
function inCode({ context, kind, place }: PlacedMarker): boolean {
  const isAngled = kind === "open" || kind === "close";
  return context === "code" || (context === "jsx-text" && isAngled && place === "own line");
}

/** The forms that Prettier gives to one marker, where no example is written so. */
function isReformattedRemnant(text: string, marker: PlacedMarker): boolean {
  const { dialect, kind, label, place, spaced, start } = marker;
  if (dialect === "markup") return place === "own line" && (kind === "open" || kind === "close");
  if (dialect !== "markdown") return false;
  // `> >>>>>>> topic` is an example in a quote: a formatter spaces all of the brackets.
  const isRespaced = spaced && !text.slice(start, marker.end).includes(">>");
  if (kind === "close") return isRespaced && isGitLabel(label) && !followsDeepQuote(text, start);
  if (kind !== "open") return false;
  // The only cell of a table's row. A table that explains the markers has a second one.
  if (textBefore(text, start) === "| ") return /^[^|]+\|$/.test(label);
  // In a list or a quote. An example goes on to its closing marker, and the formatter was not there.
  return isGitLabel(label) && !text.slice(start, start + 5000).includes(">".repeat(marker.size));
}

/** A thread of replies gets seven deep by way of six. */
function followsDeepQuote(text: string, start: number): boolean {
  return /^[ \t]*(?:> ?){4}/m.test(text.slice(Math.max(0, start - 300), start));
}

export function isUnderline(text: string, marker: PlacedMarker): boolean {
  if (marker.kind !== "separator" || inCode(marker)) return false;
  const above = withoutLineEnd(
    text.slice(Math.max(0, marker.start - marker.size - 4), marker.start),
  );
  return (
    above.length - lineStart(above, above.length) === marker.size &&
    /^\p{Lu}[\p{L} ]*$/u.test(above.slice(-marker.size))
  );
}

/** Whether a marker that counts, without the rest of its block, still shows that there was a conflict. */
export function standsAlone(text: string, marker: PlacedMarker, markerSize: number): boolean {
  if (inCode(marker)) return !closesTypeArguments(text, marker);
  if (runsIntoNextMarker(text, marker)) return marker.size === markerSize;
  if (marker.kind === "separator") return false;
  // A row of a Markdown table.
  if (marker.kind === "base" && (marker.label === "" || marker.label.includes("|"))) return false;
  if (marker.label === "") return marker.size === markerSize;
  // A title between two rows of brackets, unless a whole conflict was joined into this line.
  const isBanner = /<<<|>>>/.test(marker.label) && !/\s={7,11}\s/.test(marker.label);
  return marker.size <= markerSize + LONGEST_GROWTH && !isBanner;
}

/** Seven nested type arguments may end on a line of their own. */
function closesTypeArguments(text: string, marker: PlacedMarker): boolean {
  if (marker.kind !== "close" || marker.dialect === "style") return false;
  const before = text.slice(Math.max(0, marker.start - 2000), marker.start);
  const opened = before.match(/[\w$]<(?![<=])/g)?.length ?? 0;
  const closed = before.match(/(?<!=)>/g)?.length ?? 0;
  return opened - closed >= marker.size;
}
