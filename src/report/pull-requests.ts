/** The reports of `preview` and `update`. */
import type { Assessment } from "../pull-requests/assess";
import type { Preview } from "../pull-requests/preview";
import type { BranchUpdate, Update } from "../pull-requests/update";
import { publicFinding } from "../rules/check";
import type { FileFinding } from "../scan/result";
import { commandName } from "../system/command-name";
import { count, printable, shellWord } from "../text/printable";
import { workflowCommand } from "./github";
import { toJson } from "./json";

export type MergeReportFormat = "text" | "json" | "github" | "markdown";

type Level = "notice" | "warning" | "error";

/** Makes text that a branch's author chose safe to show. */
type Quote = (text: string) => string;

interface Item {
  readonly level: Level;
  readonly path: string;
  readonly line?: number;
  readonly label: string;
  readonly text: string;
}

interface Section {
  readonly level: Level;
  readonly headline: (quote: Quote) => string;
  readonly items: readonly Item[];
}

export function previewReport(preview: Preview, format: MergeReportFormat): string {
  if (format === "json") return toJson(withPublicFindings(preview));
  const level = preview.goesThrough ? "notice" : "error";
  const section: Section = {
    level,
    headline: (quote) => previewHeadline(preview, quote),
    items: itemsOf(preview),
  };
  if (format !== "github") return (format === "text" ? asText : asMarkdown)(section);
  const annotations = section.items.map(({ level, path, line, label, text }) =>
    workflowCommand(level, { file: path, line, title: label }, text),
  );
  return [
    ...annotations,
    workflowCommand(level, { title: "mergeward" }, section.headline(String)),
  ].join("");
}

export function updateReport({ from, branches }: Update, format: MergeReportFormat): string {
  if (format === "json") return toJson({ from, branches: branches.map(withPublicFindings) });
  const sections = branches.map((one): Section => ({
    level: /update|up-to-date|clean/.test(one.status) ? "notice" : "warning",
    headline: (quote) => `${quote(one.branch)}: ${updateHeadline(one, from, quote)}`,
    items: itemsOf(one),
  }));
  if (format !== "github") return sections.map(format === "text" ? asText : asMarkdown).join("");
  // The job runs on the base, where these files are sound, so no annotation names one.
  return sections
    .filter(({ level, items }) => level !== "notice" || items.length > 0)
    .map((section) =>
      workflowCommand(section.level, { title: "mergeward" }, asText(section).trimEnd()),
    )
    .join("");
}

/** What `scan --range` found in a pull request's own commits. */
export function scanMarkdown(findings: readonly FileFinding[]): string {
  const headline = (): string =>
    `The branch's commits bring in ${count(findings.length, "problem")}.`;
  return asMarkdown({ level: "notice", headline, items: itemsOf({ findings }) });
}

function withPublicFindings(report: Partial<Assessment>): object {
  const findings = report.findings?.map((one) => ({ path: one.path, ...publicFinding(one) }));
  return { ...report, findings };
}

function previewHeadline(preview: Preview, quote: Quote): string {
  const { branch, into, conflictsInGit, goesThrough } = preview;
  const merge = `${quote(branch)} into ${quote(into)}`;
  if (!conflictsInGit)
    return `Git merges ${merge} cleanly${goesThrough ? "" : ", but the result is broken"}.`;
  return goesThrough
    ? `Git conflicts on merging ${merge}. With mergeward, it goes through.`
    : `Merging ${merge} does not go through. Below, ours is ${quote(into)}.`;
}

function updateHeadline(update: BranchUpdate, from: string, quote: Quote): string {
  const { status, commit = "", reason = "", conflictsInGit } = update;
  const [base, id] = [quote(from), commit.slice(0, 10)];
  switch (status) {
    case "updated":
      return `merged ${base}. To see how: ${quote(`${commandName()} review --commit ${id}`)}`;
    case "would-update":
      return `would merge ${base}.`;
    case "up-to-date":
      return `has ${base} already.`;
    case "clean":
      return `left, as Git merges ${base} cleanly.`;
    case "conflicts":
      return `left, as it conflicts with ${base}. Below, ours is the branch.`;
    case "broken":
      return conflictsInGit
        ? `left, as the merge with ${base} would be broken.`
        : `left. Git merges ${base} cleanly, but the result is broken.`;
    case "checked-out":
      return `left, as it is checked out. With mergeward installed, run there: ${quote(`git merge ${shellWord(from)}`)}`;
    case "moved":
      return "left, as it has moved meanwhile. Fetch it, if it is a remote's, and run this again.";
    case "refused":
      return `left, as the update was refused: ${quote(reason)}`;
    case "failed":
      return `left. ${quote(reason)}`;
  }
}

function itemsOf({ merged = [], conflicts = [], findings = [] }: Partial<Assessment>): Item[] {
  return [
    ...conflicts.map(({ path, reason }): Item => ({
      level: "error",
      path,
      label: "conflict",
      text: reason,
    })),
    ...findings.map(({ path, line, severity, rule, message }): Item => ({
      level: severity,
      path,
      line,
      label: `${severity} ${rule}`,
      text: message,
    })),
    ...merged.map(({ path, rules }): Item => ({
      level: "notice",
      path,
      label: "mergeward merges it",
      text: rules.join(", "),
    })),
  ];
}

function itemLine({ path, line, label, text }: Item, quote: Quote): string {
  return `${quote(line ? `${path}:${line}` : path)}: ${label}: ${quote(text)}\n`;
}

function asText({ headline, items }: Section): string {
  return `${headline(printable)}\n${items.map((item) => `  ${itemLine(item, printable)}`).join("")}`;
}

function asMarkdown({ headline, items }: Section): string {
  const list = items.map((item) => `- ${itemLine(item, codeSpan)}`).join("");
  return `${headline(codeSpan)}\n\n${list && `${list}\n`}`;
}

/** Only in a code span does a host make no link or mention of `@name` or `#1`. Backslashes do not stop those. */
function codeSpan(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, padding] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return `${fence}${padding}${printable(text)}${padding}${fence}`;
}
