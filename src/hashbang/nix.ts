import { lineStop, nextLineStart, startsLine, type Span } from "../text/lines";

/** The three ways in which Nix reads further `#!` lines of a script. */
export type NixForm = "nix-shell" | "nix" | "nix-runner";

/** A line that starts with `#!`, other than the first of the file. The span leaves out the line end. */
export interface DirectiveLine extends Span {
  /** The word after `#!`. */
  readonly name: string;
  readonly value: string;
}

/** In the order in which nix-runner wants them. */
const RUNNER_DIRECTIVES = ["pure", "nix-option", "registry", "package", "command"];

export function readDirective(line: string): { readonly name: string; readonly value: string } {
  const [, name = "", value = ""] = /^#![ \t]*(\S*)(.*)/s.exec(line) ?? [];
  return { name, value: value.trim() };
}

export function isNixOption(line: string): boolean {
  return ["nix-shell", "nix"].includes(readDirective(line).name);
}

export function isRunnerDirective(line: string): boolean {
  return RUNNER_DIRECTIVES.includes(readDirective(line).name);
}

/** Nix reads these wherever they stand, in a comment or a string too. */
export function directiveLines(text: string): DirectiveLine[] {
  const lines: DirectiveLine[] = [];
  for (let start = text.indexOf("#!", 1); start >= 0; start = text.indexOf("#!", start + 2)) {
    if (!startsLine(text, start)) continue;
    const end = lineStop(text, start);
    lines.push({ start, end, ...readDirective(text.slice(start, end)) });
  }
  return lines;
}

/** The first way in which the lines below a nix-runner hashbang break its form. */
export function runnerFault(
  text: string,
): { readonly offset: number; readonly problem: string } | undefined {
  let expectedStart = nextLineStart(text, 0);
  let previous = "";
  for (const { start, name, value } of directiveLines(text)) {
    const known = RUNNER_DIRECTIVES.includes(name);
    const consecutive = start === expectedStart;
    // Further down, a `#!` line is the script's own business: a here-document, say.
    if (!consecutive && (!known || previous === "command")) break;
    const problem = consecutive
      ? runnerLineProblem(name, value, previous)
      : `#!${name} is cut off from the block, which must run unbroken from line 2`;
    if (problem) return { offset: start, problem };
    previous = name;
    expectedStart = nextLineStart(text, start);
  }
  return previous === "command" ? undefined : { offset: 0, problem: "the block has no #!command" };
}

function runnerLineProblem(name: string, value: string, previous: string): string | undefined {
  const rank = RUNNER_DIRECTIVES.indexOf(name);
  if (rank < 0) return `#!${name} is not one of ${RUNNER_DIRECTIVES.join(", ")}`;
  if (rank < RUNNER_DIRECTIVES.indexOf(previous)) return `#!${name} must come before #!${previous}`;
  if (name === previous && (name === "pure" || name === "command"))
    return `#!${name} is given twice`;
  return name !== "pure" && value === "" ? `#!${name} has no value` : undefined;
}
