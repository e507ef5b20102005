import { blockProblem } from "./conflict-marker";
import type { Rule } from "./rule";

export const quotedConflict: Rule<"quoted-conflict"> = {
  id: "quoted-conflict",
  severity: "warning",
  summary: "Conflict markers inside a template literal or a Markdown fence.",
  remedy:
    "Resolve the conflict. If it is an example, put a mergeward-ignore-next comment above it.",
  check: ({ text, blocks }) =>
    blocks
      .filter((block) => block.quoted)
      .map((block) => {
        const where = block.markers[0]!.context === "fence" ? "a code fence" : "a template literal";
        return blockProblem(text, block, `Conflict markers inside ${where}.`);
      }),
};
