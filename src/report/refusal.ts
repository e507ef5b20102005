/** What a hook prints: a line for each file, at most a screenful, and the way out last. */
import { groupBy } from "../multimap";
import { ruleById } from "../rules/catalog";
import { countErrors, type FileFinding } from "../scan/result";
import { count, printable, shellWord } from "../text/printable";
import { originOf, type TextStyle } from "./text";

/** With the way out below them, they fit a terminal of 24 rows. */
const MOST_FILES = 10;
/** More names than this make a command too long to read. */
const MOST_NAMED = 3;

export interface Refusal {
  /** As in `Hook`. */
  readonly subject: string;
  readonly wayOut: string;
  readonly bypass: string;
  /** The files in which `resolve` can decide every refused block. */
  readonly resolvable: ReadonlySet<string>;
}

/** Files with an error come first. Each shows its first finding. */
export function findingsByFile(findings: readonly FileFinding[], style: TextStyle): string {
  const { palette, command } = style;
  const isError = ({ severity }: FileFinding): boolean => severity === "error";
  const ordered = [...findings.filter(isError), ...findings.filter((one) => !isError(one))];
  const files = [...groupBy(ordered, ({ path }) => path).values()];
  const lines = files.slice(0, MOST_FILES).map((all) => {
    const { path, line, rule, severity, message, commit } = all[0]!;
    const level = severity === "error" ? palette.red(severity) : palette.yellow(severity);
    const parts = [
      `${palette.bold(`${printable(path)}:${line}`)}: ${level} ${palette.dim(rule)}: ${printable(message)}`,
      all.length > 1 && `(${all.length - 1} more)`,
      commit && originOf(commit),
    ];
    return `${parts.filter(Boolean).join(" ")}\n`;
  });
  const unlisted = files.length - lines.length;
  const scan = findings[0]?.commit ? "scan --range" : "scan --staged";
  const rest = `… and ${count(unlisted, "more file")}. ${command} ${scan} lists them all.\n`;
  return lines.join("") + (unlisted > 0 ? rest : "");
}

export function refusalText(
  findings: readonly FileFinding[],
  refusal: Refusal,
  style: TextStyle,
): string {
  const errors = findings.filter(({ severity }) => severity === "error");
  const files = count(new Set(errors.map(({ path }) => path)).size, "file");
  const verdict = `mergeward refused this ${refusal.subject}: ${count(countErrors(errors), "error")} in ${files}.`;
  const steps = remedies(
    errors.filter(({ commit }) => !commit?.mended),
    refusal,
    style,
  );
  const lines = [
    "",
    style.palette.red(verdict),
    `To bypass the check: ${refusal.bypass}`,
    steps.length > 0 ? "To mend it:" : "To mend it, change the commits named above.",
    ...steps.map((step) => `  ${printable(step)}`),
    `Then ${refusal.wayOut}.`,
  ];
  return `${lines.join("\n")}\n`;
}

function remedies(
  errors: readonly FileFinding[],
  { resolvable }: Refusal,
  { command }: TextStyle,
): string[] {
  const pathsOf = (some: readonly FileFinding[]): string[] => [
    ...new Set(some.map(({ path }) => path)),
  ];
  const run = (words: string, some: readonly FileFinding[], forMany: string): string[] => {
    const paths = pathsOf(some);
    const operands = paths.length > MOST_NAMED ? forMany : paths.map(shellWord).join(" ");
    return paths.length > 0 ? [`${command} ${words} ${operands}`.trimEnd()] : [];
  };
  const fixable = errors.filter((one) => one.fixable);
  const others = errors.filter((one) => !one.fixable);
  const isConflict = ({ path, rule }: FileFinding): boolean =>
    resolvable.has(path) && (rule === "conflict-marker" || rule === "quoted-conflict");
  const conflicts = others.filter(isConflict);
  const byHand = groupBy(
    others.filter((one) => !isConflict(one)),
    ({ rule }) => rule,
  );
  return [
    ...run("resolve", conflicts, ""),
    ...(conflicts.some(({ rule }) => rule === "quoted-conflict")
      ? ["If quoted markers are an example, put a mergeward-ignore-next comment above them."]
      : []),
    ...run("scan --fix", fixable, errors[0]?.commit ? "" : "--staged"),
    ...[...byHand].map(([rule, some]) => {
      const [first, ...more] = pathsOf(some);
      const names = more.length > 0 ? `${first} and ${count(more.length, "more file")}` : first;
      const { remedy } = ruleById(rule);
      return rule === "jujutsu-conflict" ? remedy : `Edit ${names} by hand. ${remedy}`;
    }),
  ];
}
