/** `--list`, and what is printed where there is no terminal to ask on. */
import type { Sides } from "../../conflict/sides";
import { mapSides } from "../../conflict/sides";
import { toJson } from "../../report/json";
import type { Palette } from "../../system/terminal";
import { decode } from "../../text/encoding";
import { splitLines } from "../../text/lines";
import { count, printable } from "../../text/printable";
import { withBases } from "../study/base";
import type { ConflictedFile, Place, WholeReason } from "../file";
import type { Outcome } from "../decide/outcome";
import { describeWhole } from "../decide/status";

interface Entry extends Sides<string | null> {
  readonly path: string;
  readonly kind: "text" | "malformed" | "unstaged" | WholeReason;
  readonly line: number | null;
  readonly endLine: number | null;
  readonly message: string;
  readonly labels: Sides<string> | null;
}

const BLANK = { line: null, endLine: null, ours: null, base: null, theirs: null, labels: null };

function entriesOf(file: ConflictedFile): Entry[] {
  const path = file.target.shown;
  if (file.kind === "whole") {
    const texts = mapSides(file.contents, (bytes) => (bytes && decode(bytes)?.text) ?? null);
    return [{ path, kind: file.reason, ...BLANK, ...texts, message: describeWhole(file) }];
  }
  const entries = [
    ...file.conflicts.map(({ line, text, ours, base, theirs, labels }): Entry => {
      const sizes = [ours, theirs].map((side) => count(splitLines(side).length, "line"));
      return {
        path,
        kind: "text",
        line,
        endLine: line + splitLines(text).length - 1,
        ours,
        base: base ?? null,
        theirs,
        labels: { ...labels, base: base === undefined ? "" : labels.base },
        message: `conflict: ours has ${sizes[0]}, theirs ${sizes[1]}`,
      };
    }),
    ...file.malformed.map(({ line, message }): Entry => {
      return { path, kind: "malformed", ...BLANK, line, message };
    }),
  ].sort((a, b) => a.line! - b.line!);
  const message = "has no markers left, but is not staged";
  return entries.length > 0 ? entries : [{ path, kind: "unstaged", ...BLANK, message }];
}

export function textListing(files: readonly ConflictedFile[], palette: Palette): string {
  const entries = files.flatMap(entriesOf);
  const lines = entries.map(({ path, line, message }) => {
    const place = printable(path) + (line === null ? "" : `:${line}`);
    return `${palette.bold(place)}: ${printable(message)}\n`;
  });
  return `${lines.join("")}\n${count(entries.length, "conflict")} in ${count(files.length, "file")}.\n`;
}

export interface JsonListing {
  readonly place: Place | undefined;
  /** The conflicts that are left. */
  readonly files: readonly ConflictedFile[];
  readonly outcomes: readonly Outcome[];
  readonly failures: readonly string[];
}

export function jsonListing({ place, files, outcomes, failures }: JsonListing): string {
  return toJson({
    operation: place?.operation?.kind ? place.operation : null,
    conflicts: files.flatMap((file) => entriesOf(file.kind === "text" ? withBases(file) : file)),
    files: outcomes.map(({ target, state, account, problems }) => {
      return { path: target.shown, state, message: account, problems };
    }),
    failures,
  });
}
