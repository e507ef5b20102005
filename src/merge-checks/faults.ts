import type { Aligned } from "../merge/align";
import { mergerFor } from "../merge/kinds/catalog";
import type { MergeSettings } from "../merge/options";
import { ONLY_JSON5, TRAILING_COMMA } from "../syntax/json";
import { unlessUnparsed } from "../syntax/unparsed";
import { withLineEnds } from "../text/lines";

const JSON5_FILE = /\.json5$|(?:^|\/)\.(?:babelrc|parcelrc)$/i;
const JSONC_FILE =
  /\.(?:jsonc|code-\w+)$|(?:^|\/)(?:[jt]sconfig[^/]*|\.vscode\/[^/]+|\.?devcontainer|turbo|deno)\.json$/i;

export interface FaultInResult {
  /** A whole sentence. */
  readonly message: string;
  /** Rising, so the last is the later of two clashing names, or where the parser gave up. */
  readonly offsets: readonly number[];
  readonly mayBeMeant: boolean;
}

/** What the driver's verify finds in a result, however that was made. `undefined` for a kind of file that it does not know. */
export function faultsInResult(
  result: string,
  { texts, lineEnd }: Aligned,
  file: MergeSettings & { readonly path: string },
): FaultInResult[] | undefined {
  const text = withLineEnds(result, lineEnd);
  const faults = unlessUnparsed(() => mergerFor({ ...file, texts, lineEnd })?.faultsIn(text), []);
  const inResult = text === result ? (offset: number): number => offset : offsetMap(text, result);
  return faults
    ?.filter(({ message }) => !isDialectOf(file.path, message))
    .map(({ message, spans, isSyntaxError, mayBeMeant = false }) => ({
      mayBeMeant,
      message: (isSyntaxError ? "Syntax error: " : "") + message.replace(/\.?$/, "."),
      offsets: spans.map(({ start }) => inResult(start)).sort((a, b) => a - b),
    }));
}

/** The driver adds no syntax that neither side has. A person may, where the file's reader takes it. */
function isDialectOf(path: string, message: string): boolean {
  if (message === ONLY_JSON5) return JSON5_FILE.test(path);
  return message === TRAILING_COMMA && (JSON5_FILE.test(path) || JSONC_FILE.test(path));
}

/** For two texts that differ only in their line ends. */
function offsetMap(from: string, to: string): (offset: number) => number {
  const [fromStarts, toStarts] = [from, to].map((text) => [
    0,
    ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length),
  ]) as [number[], number[]];
  return (offset) => {
    const line = fromStarts.findLastIndex((start) => start <= offset);
    return toStarts[line]! + offset - fromStarts[line]!;
  };
}
