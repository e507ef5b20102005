import {
  parseConflicts,
  takeSide,
  type ConflictHunk,
  type MarkedConflict,
} from "../../conflict/hunks";
import { mapSides, type Sides } from "../../conflict/sides";
import { check } from "../../rules/check";
import { WHOLE_CONFLICT } from "../../rules/conflict-marker";
import { decode, type Decoded } from "../../text/encoding";
import { locator, nextLineStart } from "../../text/lines";
import type { Background, Problem } from "../file";

export interface PlacedBlock extends MarkedConflict {
  readonly start: number;
}

export interface Blocks {
  readonly blocks: readonly PlacedBlock[];
  readonly malformed: readonly Problem[];
}

/** The conflicts in a text, without the examples: choosing a side of a fixture would ruin it. */
export function findBlocks(content: Decoded, background: Background): Blocks {
  const { text } = content;
  const { target, markerSize, isExample } = background;
  const findings = check(content, { path: target.path, markerSize }).filter(
    ({ rule }) => rule === "conflict-marker" || rule === "quoted-conflict",
  );
  const ruleAt = new Map(findings.map(({ offset, rule }) => [offset, rule]));
  // Where the settings allow markers, only those that the merge has added are conflicts.
  const isError = (rule?: string): boolean =>
    rule === "conflict-marker" && !(target.allowsMarkers && target.stages);
  const fits = versionsTest(background);
  const locate = locator(text);
  const blocks: PlacedBlock[] = [];
  const lines = new Set<number>();

  const visit = (from: number, to: number): void => {
    let start = from;
    for (const hunk of parseConflicts(text.slice(from, to), markerSize, fits).hunks) {
      const end = start + hunk.text.length;
      if (hunk.kind === "conflict") {
        const { line } = locate(start);
        const inside = nextLineStart(text, start);
        // A merge may have conflicted in the middle of an example.
        const withoutInner = (): string =>
          text.slice(start, inside) +
          takeSide(parseConflicts(text.slice(inside, end), markerSize).hunks, "ours");
        const rule = ruleAt.get(start);
        if (!isError(rule) && isExample(withoutInner(), rule !== undefined)) visit(inside, end);
        else blocks.push({ ...hunk, start, line });
        for (let at = line, last = locate(end - 1).line; at <= last; at++) lines.add(at);
      }
      start = end;
    }
  };
  visit(0, text.length);

  const shapes = new Map(
    parseConflicts(text, markerSize).malformed.map(({ line, problem }) => [line, problem]),
  );
  const malformed = findings
    .filter(({ line, rule, identity: [block] }) => {
      return !lines.has(line) && (isError(rule) || !isExample(block!, true));
    })
    .map(({ line, rule, message }): Problem => {
      const altered = message === WHOLE_CONFLICT || rule === "quoted-conflict";
      const shape = shapes.get(line) ?? (altered ? "has indented or reformatted markers" : "");
      return { kind: "marker", line, message: shape ? `This conflict ${shape}.` : message };
    });
  return { blocks, malformed };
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
