import { applyEdits } from "../text/edits";
import type { Decoded } from "../text/encoding";
import type { RuleLevels } from "./catalog";
import { check, type Detection } from "./check";
import type { FileFacts } from "./source";

export interface Fixed {
  readonly content: Decoded;
  /** In the order in which they were mended, each at its place before that. */
  readonly fixed: readonly Detection[];
  readonly remaining: readonly Detection[];
}

/**
 * Mends until nothing fixable is left, because one fix can uncover the next: a hashbang that moves
 * to line 1 may land behind a BOM. A round takes one rule, whose fixes never overlap.
 */
export function fix(original: Decoded, facts: FileFacts, levels: RuleLevels = {}): Fixed {
  let content = original;
  let fixed: Detection[] = [];
  for (;;) {
    const remaining = check(content, facts, levels);
    const rule = remaining.find((finding) => finding.fix)?.rule;
    if (rule === undefined) return { content, fixed, remaining };
    const round = remaining.filter((finding) => finding.rule === rule && finding.fix);
    const fixes = [...new Set(round.map((finding) => finding.fix!))];
    content = {
      encoding: content.encoding,
      bom: content.bom && !fixes.some(({ dropsBom }) => dropsBom),
      text: applyEdits(
        content.text,
        fixes.flatMap(({ edits }) => edits),
      ),
    };
    fixed = fixed.concat(round);
  }
}
