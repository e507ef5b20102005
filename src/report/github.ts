import { ruleById } from "../rules/catalog";
import type { FileFinding, ScanResult } from "../scan/result";
import { printable } from "../text/printable";
import { originOf } from "./text";

/** Workflow commands, which GitHub Actions shows as annotations on the lines. */
export function githubReport({ findings }: ScanResult): string {
  return findings.map(annotationOf).join("");
}

function annotationOf({
  path,
  line,
  column,
  rule,
  severity,
  message,
  commit,
}: FileFinding): string {
  const text = [message, commit && originOf(commit), !commit?.mended && ruleById(rule).remedy]
    .filter(Boolean)
    .join(" ");
  return workflowCommand(severity, { file: path, line, col: column, title: rule }, text);
}

/** One line, whatever the properties and the text hold. */
export function workflowCommand(
  name: "notice" | "warning" | "error",
  properties: Readonly<Record<string, string | number | undefined>>,
  text: string,
): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${name} ${pairs.join(",")}::${escape(text, /[%\r\n]/g)}\n`;
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, (character) => encodeURIComponent(character)));
}
