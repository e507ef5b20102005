import { ruleById } from "../rules/catalog";
import { WHOLE_CONFLICT } from "../rules/conflict-marker";
import { countErrors, type FileFinding, type ScanResult } from "../scan/result";
import type { Palette } from "../system/terminal";
import { count, printable, shellWord } from "../text/printable";

export interface TextStyle {
  readonly palette: Palette;
  /** How the user calls mergeward. */
  readonly command: string;
}

export function textReport({ findings, fixed }: ScanResult, style: TextStyle): string {
  const mended = fixed.map(
    ({ path, line, rule }) =>
      `${printable(path)}:${line}: ${style.palette.green("fixed")} ${rule}\n`,
  );
  const blocks = [mended.join(""), ...findings.map((finding) => describeFinding(finding, style))];
  return [
    ...blocks.filter((block) => block !== ""),
    `${summary(findings, fixed.length, style)}\n`,
  ].join("\n");
}

export function describeFinding(finding: FileFinding, { palette, command }: TextStyle): string {
  const { path, line, column, rule, severity, message, excerpt, commit } = finding;
  const level = severity === "error" ? palette.red(severity) : palette.yellow(severity);
  const width = String(excerpt.at(-1)?.line ?? line).length;
  const lines = [
    `${palette.bold(`${printable(path)}:${line}:${column}`)}: ${level} ${palette.dim(rule)}: ${printable(message)}`,
    ...excerpt.map((shown) => {
      const row = `${String(shown.line).padStart(width)} | ${printable(shown.text)}`.trimEnd();
      return shown.line === line ? `  > ${row}` : palette.dim(`    ${row}`);
    }),
    ...(commit ? [`  ${originOf(commit)}`] : []),
    ...(commit?.mended ? [] : [`  ${printable(remedyFor(finding, command))}`]),
  ];
  return `${lines.join("\n")}\n`;
}

export function originOf({ id, subject, mended }: NonNullable<FileFinding["commit"]>): string {
  return `Brought in by ${id.slice(0, 10)} (${printable(subject)})${mended ? ", and mended by a later commit" : ""}.`;
}

function remedyFor(
  { path, rule, fixable, message, awaitsStaging }: FileFinding,
  command: string,
): string {
  if (awaitsStaging) return `Run: git add ${shellWord(path)}`;
  if (fixable) return `Run: ${command} scan --fix ${shellWord(path)}`;
  if (message === WHOLE_CONFLICT) return `Run: ${command} resolve ${shellWord(path)}`;
  return ruleById(rule).remedy;
}

function summary(findings: readonly FileFinding[], fixed: number, { palette }: TextStyle): string {
  const done = fixed > 0 ? `Fixed ${count(fixed, "problem")}. ` : "";
  if (findings.length === 0)
    return palette.green(`${done}No problems ${fixed > 0 ? "left" : "found"}.`);
  const errors = countErrors(findings);
  const files = new Set(findings.map(({ path }) => path)).size;
  const fixable = findings.filter((finding) => finding.fixable && !finding.awaitsStaging).length;
  const totals = `${count(errors, "error")} and ${count(findings.length - errors, "warning")} in ${count(files, "file")}.`;
  return done + palette.bold(totals) + (fixable > 0 ? ` --fix mends ${fixable}.` : "");
}
