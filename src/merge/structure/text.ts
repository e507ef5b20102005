import { mapSides, winner, type Sides } from "../../conflict/sides";
import { plainComment } from "../../syntax/same-code";
import { hunkOf, mergeLines, mergeSequences } from "../sequence";
import { conflict, decided, openSize, stretchOf, type Stretch } from "./pieces";

/** A string, template or number is one token, so nothing is ever merged inside it. */
const TOKEN =
  /\s*(?:\/\/|\/\*|\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|\d[\w.]*|[\p{L}\d_$#]+|[-+*/%&|^<>=!?.]+|\S)|\s+/gu;

/** Merges the text between nodes: keywords, punctuation, comments and space. */
export function mergeGlue(sides: Sides<string>, loose: boolean): Stretch[] {
  const side = winner(sides);
  if (side) return [decided(sides, sides[side])];
  const edited = winner(
    mapSides(sides, (text) =>
      /\/[/*]/.test(text) ? plainComment(text) : text.replace(/[\s;]/g, ""),
    ),
  );
  if (edited) return [decided(sides, sides[edited], "reformat")];
  // The order of a hashbang's and a Nix directive's words has meaning.
  return mergeText(sides, loose && !sides.ours.includes("#!") && !sides.theirs.includes("#!"));
}

/** The last resort for a node: lines, as Git merges them, and as a suggestion tokens. */
export function mergeText(sides: Sides<string>, loose: boolean): Stretch[] {
  if (!sides.base.includes("\n") && !loose) return [conflict(sides)];
  const byLines = mergeLines(sides).map((hunk) => stretchOf(hunk));
  if (!loose || openSize(byLines) === 0) return byLines;
  const byTokens = mergeSequences(mapSides(sides, wholeLines)).flatMap((region) => {
    const hunk = hunkOf(region);
    if (hunk.kind === "clean") return [stretchOf(hunk)];
    const texts = { ...hunk, base: hunk.base ?? "" };
    const merged = mergeTokens(texts);
    return [merged === undefined ? conflict(texts) : decided(texts, merged, "tokens")];
  });
  return openSize(byTokens) < openSize(byLines) ? byTokens : byLines;
}

/** Lines that never end inside a token. Each starts with its line break. */
function wholeLines(text: string): string[] {
  const lines = [""];
  for (const token of text.match(TOKEN) ?? []) {
    if (/^\s*\n/.test(token)) lines.push(token);
    else lines[lines.length - 1] += token;
  }
  return lines;
}

function mergeTokens(sides: Sides<string>): string | undefined {
  if (/^\s*#!/m.test(sides.ours + sides.theirs)) return undefined;
  const tokens = mapSides(sides, (text) =>
    (text.match(TOKEN) ?? []).flatMap((token) => token.split(/(?<=^\s+)(?=\S)/)),
  );
  const hunks = mergeSequences(tokens).map(hunkOf);
  const texts = hunks.map((hunk) => (hunk.kind === "clean" ? hunk.text : undefined));
  return texts.includes(undefined) ? undefined : texts.join("");
}
