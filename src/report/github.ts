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
  const properties = `file=${escape(path, /[%\r\n:,]/g)},line=${line},col=${column},title=${rule}`;
  return `::${severity} ${properties}::${escape(text, /[%\r\n]/g)}\n`;
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, (character) => encodeURIComponent(character)));
}
