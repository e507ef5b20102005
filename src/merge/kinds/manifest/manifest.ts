import { parse, parseTree, type Node, type ParseError } from "jsonc-parser";
import { takeSide } from "../../../conflict/hunks";
import { mapSides } from "../../../conflict/sides";
import type { Combined, Declined, MergeInput, Merger } from "../../merger";
import { objection } from "../../probe";
import { openScript } from "../../script/script";
import { mergeLines } from "../../sequence";
import { isClean } from "../../lists/lines/hunks";
import { lostScripts } from "./scripts";
import { doubleDeclarations } from "./sections";
import { settledWhole, settleVersions, type SettledTexts, type Tree } from "./settle";

const JSON_TREE: Tree<Node> = {
  stringOf: ({ type, value, offset, length }) =>
    type === "string" ? { value: value as string, start: offset, end: offset + length } : undefined,
  membersOf: ({ type, children = [] }) =>
    type === "object"
      ? children.map(({ children: pair }) => [pair![0]!.value as string, pair![1]!])
      : [],
};

/** Merges package.json as JSON, once the versions that both sides raised are settled. */
export function openManifest(input: MergeInput): Merger {
  const json = openScript(input, "json");
  return {
    ...json,
    combine() {
      const settled = settleVersions(input, mapSides(input.texts, rootOf), JSON_TREE);
      const merged =
        settled.rules.length === 0
          ? json.combine()
          : (settledWhole(settled) ?? combineSettled(input, settled, json));
      if (!("hunks" in merged) || !isClean(merged.hunks)) return merged;
      const flaw = newFlaw(takeSide(merged.hunks, "ours"), input);
      const remark = objection(
        input.probe,
        "broken-manifest",
        flaw && `combining the edits would ${flaw}`,
      );
      return remark ? { remark } : merged;
    },
  };
}

function combineSettled(
  input: MergeInput,
  { texts, rules }: SettledTexts,
  json: Merger,
): Combined | Declined {
  const bySyntax = openScript({ ...input, texts }, "json").combine();
  if ("hunks" in bySyntax) return { hunks: bySyntax.hunks, rules: [...rules, ...bySyntax.rules] };
  const hunks = mergeLines(texts);
  const isBroken = isClean(hunks) && json.faultsIn(takeSide(hunks, "ours")).length > 0;
  return isBroken ? bySyntax : { hunks, rules };
}

function newFlaw(merged: string, { texts }: MergeInput): string | undefined {
  const flawsOf = (text: string): string[] => {
    const manifest = parse(text) ?? {};
    return [
      ...doubleDeclarations(manifest).map((doubled) => `have ${doubled}`),
      ...lostScripts(manifest, parse(texts.base) ?? {}).map(
        (name) => `call the script ${name}, which one side removed`,
      ),
    ];
  };
  return flawsOf(merged).find(
    (flaw) => ![texts.ours, texts.theirs].some((text) => flawsOf(text).includes(flaw)),
  );
}

function rootOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors);
  return errors.length === 0 ? root : undefined;
}
