import { isExact } from "../conflict/markers";
import { withLineEnds } from "../text/lines";
import type { Block } from "./blocks";
import type { Problem, Rule } from "./rule";

/** The message for a block that the resolver can open. */
export const WHOLE_CONFLICT = "Unresolved merge conflict.";

export const REFORMATTED_CONFLICT = "Unresolved merge conflict, whose markers were reformatted.";

export const conflictMarker: Rule<"conflict-marker"> = {
  id: "conflict-marker",
  severity: "error",
  summary: "A conflict block, or what is left of one.",
  remedy: "Keep the lines that belong, and delete the markers.",
  check: ({ text, blocks }) =>
    blocks
      .filter((block) => !block.quoted)
      .map((block) => blockProblem(text, block, messageFor(block))),
};

function messageFor({ whole, markers }: Block): string {
  if (!whole) return "A conflict marker was left behind.";
  return isExact(markers[0]!) && isExact(markers.at(-1)!) ? WHOLE_CONFLICT : REFORMATTED_CONFLICT;
}

/** A block is still the same one after the lines between its markers were edited. */
export function blockProblem(text: string, block: Block, message: string): Problem {
  return {
    offset: block.start + block.markers[0]!.indent,
    message,
    identity: [
      withLineEnds(text.slice(block.start, block.end), "\n"),
      block.markers.map(({ kind, label }) => `${kind} ${label}`).join("\n"),
    ],
  };
}
