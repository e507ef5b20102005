import { nixFormOf } from "../hashbang/interpreter";
import { removalOf } from "../hashbang/locate";
import { isNixOption, isRunnerDirective } from "../hashbang/nix";
import { blankingOf } from "../hashbang/source-map";
import { lineStart } from "../text/lines";
import type { Fix } from "./rule";
import type { Source, StrayHashbang } from "./source";

/** The stray `#!` lines of a JS file that are hashbangs, and not directives for Nix. */
export function strayHashbangs({ strays, hashbang }: Source): StrayHashbang[] {
  const forRunner = nixFormOf((hashbang ?? strays[0])?.text ?? "#!") === "nix-runner";
  return strays.filter(({ text }) => !isNixOption(text) && !(forRunner && isRunnerDirective(text)));
}

/** Drops a further copy of a hashbang. */
export function dropping({ text, hasSourceMap }: Source, stray: StrayHashbang): Fix | undefined {
  if (!isRemovable(text, stray)) return undefined;
  return { edits: [hasSourceMap ? blankingOf(stray) : removalOf(text, stray)] };
}

/** Taking the line away picks no side of a conflict, and takes no code with it. */
export function isRemovable(text: string, stray: StrayHashbang): boolean {
  if (stray.inConflict) return false;
  // Where line ends were stripped, the "hashbang" runs on into the program.
  return (
    !/[;(){}]/.test(stray.text) ||
    (lineStart(text, stray.start) === stray.start && / -S/.test(stray.text))
  );
}
