import { languageOf } from "../../hashbang/locate";
import { baseName } from "../../syntax/language";
import type { FileKind, MergeInput, Merger } from "../merger";
import { openScript } from "../script/script";

/** The kinds of file besides JS and JSON. The first that matches counts. */
export const FILE_KINDS: readonly FileKind[] = [];

/** `undefined` for a file that is merged by its lines alone. */
export function mergerFor(input: MergeInput): Merger | undefined {
  const { path, texts } = input;
  const name = baseName(path);
  const kind = FILE_KINDS.find(({ patterns }) => patterns.some((one) => matches(one, name)));
  if (kind) return kind.open(input);
  const language = languageOf(path, texts.ours) ?? languageOf(path, texts.theirs);
  return language && openScript(input, language);
}

function matches(pattern: string, name: string): boolean {
  return new RegExp(`^${pattern.replaceAll(".", "\\.").replaceAll("*", ".*")}$`).test(name);
}
