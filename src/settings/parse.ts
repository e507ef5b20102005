import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { Failure } from "../failure";
import { AUTO_LEVELS, KIND_IDS } from "../merge/options";
import { oneOf } from "../one-of";
import { RULES, type RuleLevels } from "../rules/catalog";
import { decode } from "../text/encoding";
import { locator, withLineEnds } from "../text/lines";
import { nearest } from "../text/nearest";
import { DEFAULT_SETTINGS, VERSION_CHOICES } from "./settings";
import type { Generator, Override, Settings } from "./settings";

const KEYS = ["$schema", "ignore", "rules", "auto", "versions", "overrides", "generated"];
const OVERRIDE_KEYS = ["files", "auto", "versions", "kind"];
const OVERRIDE_EXAMPLE = '{ "files": ["src/registry.ts"], "auto": "all" }';
const GENERATOR_KEYS = ["files", "run"];
const GENERATOR_EXAMPLE = '{ "files": "src/routeTree.gen.ts", "run": "npm run routes" }';
const LEVELS = ["off", "warning", "error"] as const;

/** Reads `.mergeward.json`: JSON with comments and trailing commas, in any encoding. */
export function parseSettings(content: Uint8Array, file: string): Settings {
  const values = objectOf(parseJson(content, file) ?? {}, `${file}: the settings`);
  for (const key of Object.keys(values)) known(key, KEYS, `${file}: unknown key`);
  const { ignore, rules, auto, versions, overrides, generated } = {
    ...DEFAULT_SETTINGS,
    ...values,
  };
  if (!isGlobList(ignore)) {
    throw new Failure(`${file}: "ignore" must be a list of globs, such as ["fixtures/**"].`);
  }
  return {
    ignore,
    rules: levelsOf(rules, file),
    auto: oneOf(auto, AUTO_LEVELS, `${file}: "auto"`),
    versions: oneOf(versions, VERSION_CHOICES, `${file}: "versions"`),
    overrides: overridesOf(overrides, file),
    generated: generatorsOf(generated, file),
  };
}

function isGlobList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((glob) => typeof glob === "string" && glob !== "");
}

function overridesOf(overrides: unknown, file: string): Override[] {
  if (!Array.isArray(overrides))
    throw new Failure(`${file}: "overrides" must be a list, such as [${OVERRIDE_EXAMPLE}].`);
  return overrides.map((override, index) => {
    const what = `${file}: override ${index + 1}`;
    const values = objectOf(override, what);
    for (const key of Object.keys(values)) known(key, OVERRIDE_KEYS, `${what}: unknown key`);
    const { auto, versions, kind } = values;
    const files = filesOf(values.files, what, OVERRIDE_EXAMPLE);
    if (auto === undefined && versions === undefined && kind === undefined)
      throw new Failure(
        `${what} sets nothing. Give it "auto", "versions" or "kind": ${OVERRIDE_EXAMPLE}.`,
      );
    return {
      files,
      auto: auto === undefined ? auto : oneOf(auto, AUTO_LEVELS, `${what}: "auto"`),
      versions:
        versions === undefined ? versions : oneOf(versions, VERSION_CHOICES, `${what}: "versions"`),
      kind: kind === undefined ? kind : oneOf(kind, KIND_IDS, `${what}: "kind"`),
    };
  });
}

function generatorsOf(generated: unknown, file: string): Generator[] {
  if (!Array.isArray(generated))
    throw new Failure(`${file}: "generated" must be a list, such as [${GENERATOR_EXAMPLE}].`);
  return generated.map((generator, index) => {
    const what = `${file}: entry ${index + 1} of "generated"`;
    const values = objectOf(generator, what);
    for (const key of Object.keys(values)) known(key, GENERATOR_KEYS, `${what}: unknown key`);
    const files = filesOf(values.files, what, GENERATOR_EXAMPLE);
    const { run } = values;
    if (typeof run !== "string" || run.includes("\0") || run.trim() === "")
      throw new Failure(`${what} needs a command in "run", as one string: ${GENERATOR_EXAMPLE}.`);
    return { files, run };
  });
}

function filesOf(value: unknown, what: string, example: string): string[] {
  const files = typeof value === "string" ? [value] : value;
  if (isGlobList(files) && files.length > 0) return files;
  throw new Failure(`${what} needs a glob or a list of globs in "files": ${example}.`);
}

function parseJson(content: Uint8Array, file: string): unknown {
  const decoded = decode(content);
  if (!decoded) throw new Failure(`${file} is not text. Save it as JSON, or delete it.`);
  const text = withLineEnds(decoded.text, "\n");
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (!errors[0]) return value;
  const { line, column } = locator(text)(errors[0].offset);
  const cause = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new Failure(`${file}:${line}:${column}: not valid JSON (${cause}). Mend the file there.`);
}

function levelsOf(rules: unknown, file: string): RuleLevels {
  const ids = RULES.map((rule) => rule.id);
  const entries = Object.entries(objectOf(rules, `${file}: "rules"`)).map(([id, level]) => [
    known(id, ids, `${file}: unknown rule`),
    oneOf(level, LEVELS, `${file}: the level of "${id}"`),
  ]);
  return Object.fromEntries(entries) as RuleLevels;
}

function objectOf(value: unknown, what: string): Record<string, unknown> {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return { ...value };
  throw new Failure(`${what} must be an object, written with { }.`);
}

function known(name: string, names: readonly string[], what: string): string {
  if (names.includes(name)) return name;
  throw new Failure(`${what} ${JSON.stringify(name)}. Did you mean "${nearest(name, names)}"?`);
}
