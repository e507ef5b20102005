import { nixFormOf } from "../hashbang/interpreter";
import { directiveLines, isNixOption, isRunnerDirective, runnerFault } from "../hashbang/nix";
import { lineStart, nextLineStart, usualLineEnd } from "../text/lines";
import type { Fix, Problem, Rule } from "./rule";
import type { Source, StrayHashbang } from "./source";

export const nixDirective: Rule<"nix-directive"> = {
  id: "nix-directive",
  severity: "error",
  summary: "Nix directive lines that are missing, out of order, or a syntax error in JS.",
  remedy:
    "Put the directive lines below the hashbang; in JS, use nix-shell or nix and a /* */ comment.",
  check: (source) => [...headerProblems(source), ...bareDirectives(source)],
};

function headerProblems({ text, hashbang, isJs, strays }: Source): Problem[] {
  const form = hashbang && nixFormOf(hashbang.text);
  if (!form) return [];
  if (form !== "nix-runner") {
    const given = directiveLines(text).some(({ name }) => name === form);
    return given
      ? []
      : [problem(0, `The hashbang runs ${form}, but no line starts with "#! ${form}".`)];
  }
  if (isJs) {
    const offset = strays.find((stray) => isRunnerDirective(stray.text))?.start ?? 0;
    return [
      problem(offset, "nix-runner cannot run JS: its directive lines are a syntax error there."),
    ];
  }
  const fault = runnerFault(text);
  return fault ? [problem(fault.offset, `nix-runner: ${fault.problem}.`)] : [];
}

function bareDirectives({ text, strays, hasSourceMap }: Source): Problem[] {
  const runs: StrayHashbang[][] = [];
  for (const stray of strays.filter((line) => isNixOption(line.text))) {
    const run = runs.at(-1);
    if (run && nextLineStart(text, run.at(-1)!.end) === stray.start) run.push(stray);
    else runs.push([stray]);
  }
  const lineEnd = runs.length > 0 ? (usualLineEnd(text) ?? "\n") : "";
  return runs.flatMap((run) => {
    // The comment takes two more lines.
    const fix = hasSourceMap ? undefined : wrapInComment(text, run, lineEnd);
    const message = "A Nix directive outside a comment is a syntax error in JS.";
    return run.map((line) => ({ offset: line.start, message, identity: [line.text], fix }));
  });
}

function wrapInComment(
  text: string,
  run: readonly StrayHashbang[],
  lineEnd: string,
): Fix | undefined {
  const [start, end] = [run[0]!.start, run.at(-1)!.end];
  const wrappable = run.every((line) => !line.inConflict && !line.text.includes("*/"));
  if (!wrappable || lineStart(text, start) !== start) return undefined;
  return {
    edits: [
      { start, end: start, text: `/*${lineEnd}` },
      { start: end, end, text: `${lineEnd}*/` },
    ],
  };
}

function problem(offset: number, message: string): Problem {
  return { offset, message, identity: [message] };
}
