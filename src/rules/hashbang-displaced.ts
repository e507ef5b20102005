import { hashbangBelowComments, moveToTop, namesProgram, type Hashbang } from "../hashbang/locate";
import { canMoveWithoutShiftingCode } from "../hashbang/source-map";
import { isMarkdown } from "../syntax/language";
import type { Fix, Problem, Rule } from "./rule";
import type { Source } from "./source";
import { dropping, isRemovable, strayHashbangs } from "./strays";

export const hashbangDisplaced: Rule<"hashbang-displaced"> = {
  id: "hashbang-displaced",
  severity: "error",
  summary: "A hashbang that is not at the first byte of its script.",
  remedy: "Move it to line 1, or delete it if the file is not run directly.",
  check(source) {
    if (source.hashbang) return [];
    return source.isJs ? inJs(source) : inOtherScript(source);
  },
};

function inJs(source: Source): Problem[] {
  const strays = strayHashbangs(source);
  const first = strays[0];
  const canMove =
    first &&
    !first.nested &&
    isRemovable(source.text, first) &&
    source.blocks[0]?.start !== 0 &&
    (!source.hasSourceMap || canMoveWithoutShiftingCode(source.text, first));
  return strays.map((stray) => {
    let fix: Fix | undefined;
    if (canMove && stray === first) fix = move(source, stray);
    else if (canMove && stray.text === first.text) fix = dropping(source, stray);
    return problem(
      stray,
      "The hashbang is not at the start of the file, so it is a syntax error.",
      fix,
    );
  });
}

function inOtherScript(source: Source): Problem[] {
  const isScript = source.executable && !isMarkdown(source.path) && source.text.includes("#!");
  const hashbang = isScript ? hashbangBelowComments(source.text) : undefined;
  if (!hashbang || !namesProgram(hashbang)) return [];
  const message = "The hashbang is not at the start of the file, so the system ignores it.";
  return [problem(hashbang, message, move(source, hashbang))];
}

function move({ text }: Source, hashbang: Hashbang): Fix {
  return { edits: moveToTop(text, hashbang) };
}

function problem(hashbang: Hashbang, message: string, fix: Fix | undefined): Problem {
  return { offset: hashbang.start, message, identity: [hashbang.text], fix };
}
