import { mapSides, type Side, type Sides } from "../../conflict/sides";
import { faultsInResult } from "../../merge-checks/faults";
import { align } from "../../merge/align";
import type { RuleId } from "../../rules/catalog";
import { check, type Detection } from "../../rules/check";
import { decode, encode, type Decoded } from "../../text/encoding";
import { locator } from "../../text/lines";
import { findBlocks } from "../read/blocks";
import { resultOf } from "../decide/decision";
import { BLOCK_LEFT, type Problem, type TextFile } from "../file";

const HEADER_RULES: readonly RuleId[] = [
  "hashbang-displaced",
  "hashbang-duplicate",
  "hashbang-bom",
  "nix-directive",
];

/** What is wrong with a result. Markers always count; other faults only if no side had them. */
export function findProblems(result: Decoded, file: TextFile): Problem[] {
  // A BOM that came out of a conflict is part of the text until the bytes are read again.
  const content = reread(result);
  const { blocks, malformed } = findBlocks(content, file);
  const markers = [
    ...blocks.map(({ line }): Problem => {
      return { kind: "marker", line, message: BLOCK_LEFT };
    }),
    ...malformed,
  ];
  if (markers.length > 0) return markers.sort((a, b) => a.line - b.line);
  const header = headerProblems(content, file);
  // A stray hashbang is a syntax error too, and the parser would only say so again.
  return header.length > 0 ? header : syntaxProblems(content, file);
}

/** For a file that nothing here parses, such as CSS. It counts only if each side's braces pair. */
function braceProblems(text: string, sides: Sides<string>): Problem[] {
  const unpaired = (version: string): number | undefined => {
    const open: number[] = [];
    for (const { 0: brace, index } of version.matchAll(/[{}]/g)) {
      if (brace === "{") open.push(index);
      else if (open.pop() === undefined) return index;
    }
    return open.at(-1);
  };
  const offset = unpaired(text);
  if (offset === undefined || (unpaired(sides.ours) ?? unpaired(sides.theirs)) !== undefined)
    return [];
  const message = text[offset] === "{" ? "This { is not closed." : "This } closes nothing.";
  return [{ kind: "syntax", line: locator(text)(offset).line, message }];
}

function reread(content: Decoded): Decoded {
  return decode(encode(content.text, content)) ?? content;
}

function sideOf(file: TextFile, side: Side | "base"): Decoded {
  const version = file.versions && decode(file.versions[side]);
  const text = (): string => resultOf(file, [], side === "base" ? "ours" : side).text;
  return version ?? reread({ ...file.format, text: text() });
}

function headerProblems(content: Decoded, file: TextFile): Problem[] {
  const { path, stages } = file.target;
  // Without the index, a script is known by its hashbang alone.
  const executable = !stages || [stages.ours?.mode, stages.theirs?.mode].includes("100755");
  const findings = (version: Decoded): Detection[] =>
    check(version, { path, executable }).filter(({ rule }) => HEADER_RULES.includes(rule));
  const found = findings(content);
  // Sides that were put together from the markers may owe their fault to this very merge.
  const old =
    found.length > 0 && file.versions
      ? [...findings(sideOf(file, "ours")), ...findings(sideOf(file, "theirs"))]
      : [];
  const isOld = ({ rule, identity }: Detection): boolean =>
    old.some((other) => other.rule === rule && other.identity[0] === identity[0]);
  return [
    ...found.filter((finding) => !isOld(finding)),
    ...(found.length === 0 ? secondHashbang(content) : []),
  ].map(({ line, message }) => ({ kind: "hashbang", line, message }));
}

/** Outside JS it is only a comment, which no rule reports, but taking both sides did not mean it. */
function secondHashbang({ text }: Decoded): { line: number; message: string }[] {
  const doubled = /^#! *\/.*(?:\r\n?|\n)#! *\//.test(text);
  return doubled ? [{ line: 2, message: "A second hashbang: only the first one counts." }] : [];
}

function syntaxProblems(content: Decoded, file: TextFile): Problem[] {
  const sides = mapSides({ base: 0, ours: 0, theirs: 0 }, (_, name) => sideOf(file, name));
  const aligned = align(mapSides(sides, (side) => encode(side.text, side)));
  if (!aligned) return [];
  const { text } = content;
  const faults = faultsInResult(text, aligned, { ...file.target.settings, path: file.target.path });
  if (!faults) return braceProblems(text, aligned.texts);
  const locate = locator(text);
  return faults
    .map(({ message, offsets }): Problem => {
      const { line } = locate(Math.max(0, Math.min(offsets.at(-1) ?? 0, text.length - 1)));
      return { kind: "syntax", line, message };
    })
    .sort((a, b) => a.line - b.line)
    .filter(({ line }, index, all) => line !== all[index - 1]?.line);
}
