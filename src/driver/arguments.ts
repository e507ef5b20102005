/** The arguments of `mergeward merge`. They are read without yargs, as Git runs it for each file. */
import type { ConflictStyle } from "../conflict/hunks";
import type { Side, Sides } from "../conflict/sides";
import { Failure } from "../failure";
import { CONFLICT_STYLES } from "../git/merging/merge-config";
import { AUTO_LEVELS, type Auto } from "../merge/options";
import { oneOf } from "../one-of";
import { nearest } from "../text/nearest";

export interface MergeRequest {
  readonly files: Sides<string>;
  /** Where the result goes. Without it, our file is overwritten. */
  readonly output?: string | undefined;
  readonly path?: string | undefined;
  readonly markerSize?: number | undefined;
  readonly style?: ConflictStyle | undefined;
  readonly labels?: Partial<Sides<string | undefined>>;
  readonly auto?: Auto | undefined;
  readonly favor?: Side | undefined;
  /** Also print how the result came about. */
  readonly explain?: boolean;
}

/** What may follow the three files, in the order of Git's `%L %P %S %X %Y`. Each is a flag too. */
const PLACEHOLDERS = ["marker-size", "path", "base-label", "ours-label", "theirs-label"];
const FLAGS = [...PLACEHOLDERS, "output", "conflict-style", "auto", "favor", "explain"];

export function readMergeArguments(args: readonly string[]): MergeRequest {
  const { words, flags } = separate(args);
  const [base, ours, theirs, ...rest] = words;
  if (!base || !ours || !theirs || words.includes("-h"))
    throw new Failure("It needs three files: BASE OURS THEIRS.");
  const names = /^\d+$/.test(rest[0] ?? "") ? PLACEHOLDERS : PLACEHOLDERS.slice(1);
  if (rest.length > names.length)
    throw new Failure("There are too many arguments. The most is %O %A %B %L %P %S %X %Y.");
  const values = new Map([...rest.map((word, index) => [names[index]!, word] as const), ...flags]);

  const size = values.get("marker-size");
  if (size !== undefined && !/^0*[1-9]\d*$/.test(size))
    throw new Failure("--marker-size must be a whole number above 0, such as 7.");
  const choice = <T extends string>(name: string, choices: readonly T[]): T | undefined =>
    values.has(name) ? oneOf(values.get(name), choices, `--${name}`) : undefined;
  // Before 2.44, Git hands on the placeholders for labels as they are.
  const label = (name: string): string | undefined =>
    /^%[SXY]$/.test(values.get(name) ?? "") ? undefined : values.get(name);
  return {
    files: { base, ours, theirs },
    output: values.get("output"),
    path: values.get("path"),
    markerSize: size === undefined ? undefined : Number(size),
    style: choice("conflict-style", CONFLICT_STYLES),
    labels: { base: label("base-label"), ours: label("ours-label"), theirs: label("theirs-label") },
    auto: choice("auto", AUTO_LEVELS),
    favor: choice("favor", ["ours", "theirs"]),
    explain: choice("explain", ["true", "false"]) === "true",
  };
}

/** `%P` may be a name such as `-x.js`, so only two dashes start a flag. */
function separate(args: readonly string[]): { words: string[]; flags: Map<string, string> } {
  const words: string[] = [];
  const flags = new Map<string, string>();
  for (const rest = [...args]; rest.length > 0;) {
    const word = rest.shift()!;
    const [, typed, given] = /^--([A-Za-z-]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (typed === undefined) {
      words.push(...(word === "--" ? rest.splice(0) : [word]));
      continue;
    }
    const name = typed.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (!FLAGS.includes(name))
      throw new Failure(`Unknown flag --${typed}. Did you mean --${nearest(name, FLAGS)}?`);
    const value = given ?? (name === "explain" ? "true" : rest.shift());
    if (value === undefined || (given === undefined && /^--[a-z-]+$/.test(value)))
      throw new Failure(`--${name} needs a value.`);
    flags.set(name, value);
  }
  return { words, flags };
}
