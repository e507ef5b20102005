import type { Decoded } from "../text/encoding";
import { locator, type Position } from "../text/lines";
import { allowedSpans } from "./allowances";
import { FILE_RULES, type RuleId, type RuleLevels } from "./catalog";
import type { Problem, Severity } from "./rule";
import { readSource, type FileFacts } from "./source";

export interface Finding extends Position {
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly message: string;
  readonly fixable: boolean;
}

/** A finding, with what is needed to fix it and to trace it through history. */
export type Detection = Finding & Problem;

/** Runs every rule that is on. The findings are in the order of the file. */
export function check(content: Decoded, facts: FileFacts, levels: RuleLevels = {}): Detection[] {
  const source = readSource(content, facts);
  const problems = FILE_RULES.flatMap((rule) => {
    const severity = levels[rule.id] ?? rule.severity;
    if (severity === "off") return [];
    return rule.check(source).map((problem) => ({ ...problem, rule: rule.id, severity }));
  }).sort((a, b) => a.offset - b.offset);

  const allowed = allowedSpans(source).sort((a, b) => b.start - a.start);
  const locate = locator(content.text);
  return problems.flatMap((problem) => {
    while ((allowed.at(-1)?.end ?? Infinity) <= problem.offset) allowed.pop();
    if ((allowed.at(-1)?.start ?? Infinity) <= problem.offset) return [];
    return [{ ...problem, ...locate(problem.offset), fixable: problem.fix !== undefined }];
  });
}

export function publicFinding({
  line,
  column,
  rule,
  severity,
  message,
  fixable,
}: Finding): Finding {
  return { line, column, rule, severity, message, fixable };
}
