import { DEFAULT_MARKERS, printHunks } from "../conflict/hunks";
import { mergeTexts, type MergeTextsOptions } from "./merge";

/** Fits the `mergeDriver` option of isomorphic-git's `merge()`. Both lists are base, ours, theirs. */
export type MergeDriver = (input: {
  readonly branches: readonly string[];
  readonly contents: readonly string[];
  readonly path: string;
}) => { cleanMerge: boolean; mergedText: string };

export function createMergeDriver(
  options: Omit<MergeTextsOptions, "path" | "labels"> = {},
): MergeDriver {
  return ({ branches, contents: [base = "", ours = "", theirs = ""], path }) => {
    const labels = {
      base: branches[0] ?? "base",
      ours: branches[1] ?? "ours",
      theirs: branches[2] ?? "theirs",
    };
    // isomorphic-git decodes every file as UTF-8. A clean merge of what it garbled would be committed.
    if ((ours + theirs).includes("\ufffd")) {
      return {
        cleanMerge: false,
        mergedText: printHunks(
          [{ kind: "conflict", ours, theirs }],
          { ...DEFAULT_MARKERS, labels },
          "\n",
        ),
      };
    }
    const { clean, content } = mergeTexts({ base, ours, theirs }, { ...options, path, labels });
    return { cleanMerge: clean, mergedText: content };
  };
}

/** The driver with its default settings. */
export const mergeDriver: MergeDriver = /* @__PURE__ */ createMergeDriver();
