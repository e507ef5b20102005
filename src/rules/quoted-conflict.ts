import type { Context } from "../syntax/reader";
import { blockProblem } from "./conflict-marker";
import type { Rule } from "./rule";

const PLACES: Readonly<Partial<Record<Context, string>>> = {
  template: "a template literal",
  fence: "a code fence",
  cell: "a notebook cell",
};

export const quotedConflict: Rule<"quoted-conflict"> = {
  id: "quoted-conflict",
  severity: "warning",
  summary: "Conflict markers inside a template literal, a Markdown fence or a notebook cell.",
  remedy:
    "Resolve the conflict. If it is an example, put a mergeward-ignore-next comment above it.",
  check: ({ text, blocks }) =>
    blocks
      .filter((block) => block.quoted)
      .map((block) => {
        const where = PLACES[block.markers[0]!.context];
        return blockProblem(text, block, `Conflict markers inside ${where}.`);
      }),
};
