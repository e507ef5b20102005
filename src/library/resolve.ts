import { parseConflicts, type MarkedConflict } from "../conflict/hunks";
import { readContent, writeContent, type Content, type Like } from "./content";

/** A side, both with ours first, a text of your own, or `undefined` to leave the markers. */
export type Resolution = "ours" | "theirs" | "both" | { readonly text: string } | undefined;

/** Decides the conflict blocks of a file, and leaves all else as it is. */
export function resolveConflicts<T extends Content>(
  content: T,
  choice: Resolution | ((conflict: MarkedConflict) => Resolution),
  markerSize?: number,
): Like<T> {
  const decoded = readContent(content);
  if (!decoded) return content as Content as Like<T>;
  const texts = parseConflicts(decoded.text, markerSize).hunks.map((hunk) =>
    hunk.kind === "clean"
      ? hunk.text
      : textFor(hunk, typeof choice === "function" ? choice(hunk) : choice),
  );
  return writeContent({ ...decoded, text: texts.join("") }, content);
}

function textFor(conflict: MarkedConflict, resolution: Resolution): string {
  if (resolution === undefined) return conflict.text;
  if (resolution === "ours" || resolution === "theirs") return conflict[resolution];
  if (typeof resolution === "object") return resolution.text;
  if (resolution !== "both")
    throw new TypeError(
      `${JSON.stringify(resolution)} is no resolution. Use "ours", "theirs", "both" or { text }.`,
    );
  return conflict.ours + conflict.theirs;
}
