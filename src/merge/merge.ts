import { parseConflicts, printHunks, takeSide, type Hunk } from "../conflict/hunks";
import { mapSides, type Side, type Sides } from "../conflict/sides";
import { languageOf } from "../hashbang/locate";
import { ParserUnavailable } from "../syntax/binding";
import { LimitPassed } from "../syntax/limits";
import { parse } from "../syntax/parse";
import type { Parsed } from "../syntax/parsed";
import { align, type Aligned } from "./align";
import { mergeHeader } from "./header";
import type { LineResult, MergeOptions } from "./options";
import { reopen } from "./reopen";
import { mergeStructure } from "./structure/structure";
import { newFaults } from "./verify";

export interface MergeResult extends LineResult {
  /** The ids of what was applied beyond the line merge. Empty if the result is the line merge's. */
  readonly rules: readonly string[];
  /** Why a clean line merge became a conflict, or why the later steps did not run. */
  readonly remark?: string | undefined;
}

/** A merge in progress: text with markers, unless it is clean. */
interface Draft {
  readonly text: string;
  readonly clean: boolean;
  readonly rules: readonly string[];
  readonly remark?: string | undefined;
}

type Parser = (text: string) => Parsed;

/** The driver's steps, cheapest first. A caller that has the line merge of `sides` may pass it. */
export function mergeFile(
  sides: Sides<Uint8Array>,
  options: MergeOptions,
  lines: LineResult | undefined = options.lineMerge(sides, options.markers),
): MergeResult {
  const keepLines = (remark?: string): MergeResult => {
    const favored =
      lines?.clean || !options.favor
        ? undefined
        : options.lineMerge(sides, options.markers, options.favor);
    if (favored) return { ...favored, rules: [`favor-${options.favor}`], remark };
    if (lines) return { ...lines, rules: [], remark };
    return {
      content: sides.ours,
      clean: false,
      rules: [],
      remark: "it is binary, so it was left as ours",
    };
  };
  const aligned = align(sides);
  if (!aligned) return keepLines();
  try {
    const draft = lines?.clean
      ? recheck(lines, aligned, options)
      : improve(lines, aligned, options);
    if (!draft || (draft.rules.length === 0 && lines)) return keepLines(draft?.remark);
    return {
      content: aligned.save(draft.text),
      clean: draft.clean,
      rules: draft.rules,
      remark: draft.remark,
    };
  } catch (error) {
    return keepLines(excuse(error));
  }
}

/** The errors after which a line merge is still a good answer. */
function excuse(error: unknown): string {
  const tooDeep = error instanceof RangeError && error.message.includes("call stack");
  if (!(tooDeep || error instanceof LimitPassed || error instanceof ParserUnavailable)) throw error;
  return `merged by lines only, because ${tooDeep ? "it nests too deep" : error.message}`;
}

/** Parses each text once. `undefined` for a file that is neither JS nor JSON. */
function parserFor(path: string, texts: Sides<string>): Parser | undefined {
  const language = languageOf(path, texts.ours) ?? languageOf(path, texts.theirs);
  if (!language) return undefined;
  const parsed = new Map<string, Parsed>();
  return (text) => parsed.get(text) ?? parsed.set(text, parse(text, language)).get(text)!;
}

function recheck(lines: LineResult, aligned: Aligned, options: MergeOptions): Draft | undefined {
  const text = aligned.load(lines.content);
  return text === undefined
    ? undefined
    : verified({ text, clean: true, rules: [] }, aligned.texts, aligned, options);
}

function improve(
  lines: LineResult | undefined,
  aligned: Aligned,
  options: MergeOptions,
): Draft | undefined {
  const byLines = (
    texts: Sides<string>,
    rules: readonly string[],
    favor?: Side,
  ): Draft | undefined => {
    const result = options.lineMerge(
      mapSides(texts, (text) => Buffer.from(text)),
      options.markers,
      favor,
    );
    return result && { text: Buffer.from(result.content).toString(), clean: result.clean, rules };
  };
  const header = mergeHeader(aligned.texts, aligned.lineEnd);
  const texts = header ?? aligned.texts;
  const rules = [...(aligned.converted ? ["encoding"] : []), ...(header ? ["header"] : [])];
  const given = lines && { text: Buffer.from(lines.content).toString(), clean: false, rules };
  const draft = rules.length > 0 ? byLines(texts, rules) : given;
  if (!draft) return undefined;
  try {
    if (draft.clean) return verified(draft, texts, aligned, options);
    const combined = combine(draft, texts, aligned, options);
    if (combined) return combined;
  } catch (error) {
    return {
      ...(draft.clean || !options.favor
        ? draft
        : byLines(texts, [...rules, `favor-${options.favor}`], options.favor)!),
      remark: excuse(error),
    };
  }
  if (options.favor) return byLines(texts, [...rules, `favor-${options.favor}`], options.favor);
  // Where nothing was gained, the line merge of the bytes stands as it is.
  return lines && Buffer.compare(aligned.save(draft.text), lines.content) === 0 ? undefined : draft;
}

/** `undefined` unless less is left open than in the draft. */
function combine(
  draft: Draft,
  texts: Sides<string>,
  aligned: Aligned,
  options: MergeOptions,
): Draft | undefined {
  const parser = options.auto === "off" ? undefined : parserFor(options.path, texts);
  const merged =
    parser && mergeStructure(texts, parser, { path: options.path, loose: options.auto === "all" });
  if (
    !merged ||
    openSize(merged.hunks) >= openSize(parseConflicts(draft.text, options.markers.size).hunks)
  )
    return undefined;
  return draftOf(merged.hunks, [...draft.rules, ...merged.rules], aligned, options);
}

function verified(
  draft: Draft,
  texts: Sides<string>,
  aligned: Aligned,
  options: MergeOptions,
): Draft {
  const parser = parserFor(options.path, texts);
  if (!parser || draft.text === texts.ours || draft.text === texts.theirs) return draft;
  const faultsIn = (text: string): ReturnType<typeof newFaults> =>
    newFaults(parser(text), (side) => parser(texts[side]));
  const faults = faultsIn(draft.text);
  if (!faults[0]) return draft;
  const hunks = reopen(
    draft.text,
    texts,
    faults.flatMap(({ spans }) => spans),
    (text) => faultsIn(text).length === 0,
  );
  const remark = `the lines merge cleanly, but into a broken file (${faults[0].message})`;
  return { ...draftOf(hunks, [...draft.rules, "verify"], aligned, options), remark };
}

function draftOf(
  hunks: readonly Hunk[],
  rules: readonly string[],
  { lineEnd }: Aligned,
  { favor, markers }: MergeOptions,
): Draft {
  const clean = hunks.every(({ kind }) => kind === "clean");
  if (clean || !favor) return { text: printHunks(hunks, markers, lineEnd), clean, rules };
  return { text: takeSide(hunks, favor), clean: true, rules: [...rules, `favor-${favor}`] };
}

/** How much the user has to read and decide. */
function openSize(hunks: readonly Hunk[]): number {
  return hunks.reduce(
    (sum, hunk) => sum + (hunk.kind === "clean" ? 0 : 1 + hunk.ours.length + hunk.theirs.length),
    0,
  );
}
