/** Merges YAML by splicing whole lines of the sides, and checks that the result means what it must. */
import { takeSide } from "../../../conflict/hunks";
import { listSides, mapSides } from "../../../conflict/sides";
import type { Fault } from "../../../syntax/parsed";
import { notCombined, unparsed, type MergeInput, type Merger } from "../../merger";
import { combinedOf, isClean, resultsOf, withLastLineEnded } from "../../lists/lines/hunks";
import { documentsOf } from "./blocks";
import { yamlCode } from "./code";
import { newYamlFaults } from "./faults";
import { mergeDocuments } from "./merge-blocks";
import { crossReference } from "./references";
import { parseStream, sequenceValue, valueOf, type Stream } from "./stream";

export function openYaml(input: MergeInput): Merger {
  const texts = withLastLineEnded(input);
  const streams = new Map<string, Stream>();
  const streamOf = (text: string): Stream =>
    streams.get(text) ?? streams.set(text, parseStream(text)).get(text)!;
  const faultsIn = (text: string): Fault[] =>
    newYamlFaults(streamOf(text), (side) => streamOf(texts[side]));
  return {
    faultsIn,
    codeOf: (text) => yamlCode(streamOf(text)),
    combine() {
      const sides = mapSides(texts, streamOf);
      const isUnreadable = ({ error, documents, text }: Stream): boolean =>
        !!error || (documents.length === 0 && text !== "");
      if (listSides(sides).some(isUnreadable))
        return unparsed(
          mapSides(sides, (side) => (isUnreadable(side) ? (side.error?.message ?? "") : undefined)),
        );
      const dependence = crossReference(sides, input.probe);
      if (dependence) return { remark: dependence };
      const documents = mapSides(sides, (side) => documentsOf(side, input.path));
      const merged = mergeDocuments(documents, input);
      if ("reason" in merged) return notCombined(merged.reason);
      const [fault] = resultsOf(merged.hunks).flatMap(faultsIn);
      if (fault)
        return isClean(merged.hunks)
          ? { remark: `its keys would merge into a broken file (${fault.message})` }
          : { reasons: merged.hunks, note: `a choice would break the file (${fault.message})` };
      if (isClean(merged.hunks)) {
        const values = streamOf(takeSide(merged.hunks, "ours")).documents.map(({ contents }) =>
          valueOf(contents),
        );
        if (sequenceValue("", values) !== merged.code)
          return notCombined("they would be read as other values once they are joined");
      }
      return combinedOf(merged.hunks, input, "keys");
    },
  };
}
