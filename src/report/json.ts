import { publicFinding } from "../rules/check";
import { countErrors, type ScanResult } from "../scan/result";

export function jsonReport({ findings, fixed, failures }: ScanResult): string {
  const errors = countErrors(findings);
  return toJson({
    findings: findings.map((finding) => ({
      path: finding.path,
      ...publicFinding(finding),
      commit: finding.commit,
    })),
    fixed,
    failures,
    summary: { errors, warnings: findings.length - errors, fixed: fixed.length },
  });
}

/** Also escapes the controls that JSON allows raw, since a report may be shown on a terminal. */
export function toJson(value: unknown): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escape)}\n`;
}
