import { memoized } from "../../memoized";
import type { Language } from "../../syntax/language";
import { parse } from "../../syntax/parse";
import { codeOf } from "../../syntax/tree/code";
import { nothingShared } from "../../syntax/tree/node";
import type { MergeInput, Merger } from "../merger";
import { governedLines } from "./checks/directives";
import { newFaults } from "./checks/verify";
import { combine, type Reader } from "./combine";

/** Vitest and Jest define these in a test, also where it is an ES module. */
const GIVEN_TO_TESTS = /^`__(?:dir|file)name` is not defined/;
const TEST_FILE = /\.(?:spec|test)\.\w+$/;

/** Merges JS, TS and JSON by syntax. */
export function openScript(input: MergeInput, language: Language): Merger {
  const shared = nothingShared();
  const reader: Reader = {
    language,
    parse: memoized((text) => parse(text, language, shared)),
    faultsIn: (text) =>
      newFaults(text, input.texts, reader.parse).filter(
        ({ message }) => !(TEST_FILE.test(input.path) && GIVEN_TO_TESTS.test(message)),
      ),
  };
  return {
    combine: () => combine(input, reader),
    faultsIn: reader.faultsIn,
    codeOf(text) {
      const { root } = reader.parse(text);
      // To break the line below `// @ts-expect-error` changes what that is for.
      return root && [codeOf(root), ...governedLines(text).keys()].join();
    },
  };
}
