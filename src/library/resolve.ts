import { withBothSides } from "../conflict/both/whole";
import { parseConflicts, type MarkedConflict } from "../conflict/hunks";
import { readContent, writeContent, type Content, type Like } from "./content";

/** A side, both with ours first, a text of your own, or `undefined` to leave the markers. */
export type Resolution = "ours" | "theirs" | "both" | { readonly text: string } | undefined;

export interface ResolveOptions {
  readonly markerSize?: number | undefined;
  /** For `both`: the file's name, by whose extension its items are told apart. */
  readonly path?: string | undefined;
  /** For `both`: the file that the sides started from, which shows what each has added. */
  readonly base?: Content | undefined;
}

/** Decides the conflict blocks of a file, and leaves all else as it is. */
export function resolveConflicts<T extends Content>(
  content: T,
  choice: Resolution | ((conflict: MarkedConflict) => Resolution),
  options: ResolveOptions | number = {},
): Like<T> {
  const {
    markerSize,
    path = "",
    base,
  }: ResolveOptions = typeof options === "number" ? { markerSize: options } : options;
  const decoded = readContent(content);
  if (!decoded) return content as Content as Like<T>;
  const [between, conflicts]: [string[], MarkedConflict[]] = [[""], []];
  for (const hunk of parseConflicts(decoded.text, markerSize).hunks) {
    if (hunk.kind === "clean") between[conflicts.length] += hunk.text;
    else between[conflicts.push(hunk)] = "";
  }
  const resolutions = conflicts.map((one) => (typeof choice === "function" ? choice(one) : choice));
  const old = base === undefined ? undefined : readContent(base)?.text;
  const text = withBothSides({ path, between, conflicts, base: old }, (index) =>
    textFor(conflicts[index]!, resolutions[index]),
  );
  return writeContent({ ...decoded, text }, content);
}

/** `undefined` for both. */
function textFor(conflict: MarkedConflict, resolution: Resolution): string | undefined {
  if (resolution === "both") return undefined;
  if (resolution === undefined) return conflict.text;
  if (resolution === "ours" || resolution === "theirs") return conflict[resolution];
  if (typeof resolution === "object") return resolution.text;
  throw new TypeError(
    `${JSON.stringify(resolution)} is no resolution. Use "ours", "theirs", "both" or { text }.`,
  );
}
