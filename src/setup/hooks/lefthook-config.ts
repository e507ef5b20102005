/** Finds and reads lefthook's config in a worktree. It may be YAML, JSON or TOML. */
import { join } from "node:path";
import { parse as parseJsonc } from "jsonc-parser";
import { isMap, parseDocument } from "yaml";
import type { HookName } from "../../hook/hooks";
import { withBlock, withoutBlock } from "../plan/block";
import { isFile, readText } from "../plan/disk";

export interface LefthookConfig {
  /** The folder of the scripts that are not for the team, if the file names one. */
  readonly localScripts: string | undefined;
  /** The keys and strings below each top-level key, one to a line. */
  readonly sections: ReadonlyMap<string, string>;
}

function configFile(root: string, stem: string): string | undefined {
  return ["yml", "yaml", "json", "jsonc", "toml"]
    .flatMap((type) => ["", ".", ".config/"].map((lead) => join(root, `${lead}${stem}.${type}`)))
    .find(isFile);
}

export function teamConfigFile(root: string): string | undefined {
  return configFile(root, "lefthook");
}

/** Where it is, or else where it would go. */
export function localConfigFile(root: string): string {
  return configFile(root, "lefthook-local") ?? join(root, "lefthook-local.yml");
}

export function usesLefthook(root: string): boolean {
  return teamConfigFile(root) !== undefined || withoutBlock(readText(localConfigFile(root))) !== "";
}

export function scriptFolder(root: string): string {
  const [local, team] = [localConfigFile(root), teamConfigFile(root)].map(readLefthookConfig);
  return join(root, local?.localScripts ?? team?.localScripts ?? ".lefthook-local");
}

/** What the user wrote, without mergeward's own lines. Of a file with errors, as much as can be read. */
export function readLefthookConfig(path: string | undefined): LefthookConfig {
  const text = path === undefined ? "" : asUtf8(withoutBlock(readText(path)));
  if (path?.endsWith(".toml")) return searchToml(text);
  const value: unknown = /\.jsonc?$/.test(path ?? "") ? parseJsonc(text) : parseYaml(text);
  const entries = new Map<string, unknown>(isObject(value) ? Object.entries(value) : []);
  const folder = entries.get("source_dir_local");
  return {
    localScripts: typeof folder === "string" ? folder : undefined,
    sections: new Map([...entries].map(([key, below]) => [key, stringsIn(below).join("\n")])),
  };
}

/** Whether the file is still one sound YAML mapping with these lines on top. */
export function takesLines(path: string, lines: readonly string[]): boolean {
  if (!/\.ya?ml$/.test(path)) return false;
  const { errors, contents } = parseDocument(asUtf8(withBlock(readText(path), lines)));
  return errors.length === 0 && isMap(contents);
}

export function sectionOf(configs: readonly LefthookConfig[], name: HookName): string | undefined {
  const sections = configs.flatMap((config) => config.sections.get(name) ?? []);
  return sections.length > 0 ? sections.join("\n") : undefined;
}

function parseYaml(text: string): unknown {
  try {
    return parseDocument(text, { merge: true, logLevel: "silent" }).toJS();
  } catch {
    // An alias with no anchor. lefthook will report it.
    return undefined;
  }
}

function stringsIn(value: unknown, above: readonly unknown[] = []): string[] {
  if (typeof value === "string") return [value];
  // An alias may lead to a mapping that holds it.
  if (!isObject(value) || above.includes(value)) return [];
  return Object.entries(value).flatMap(([key, below]) => [
    key,
    ...stringsIn(below, [...above, value]),
  ]);
}

/** TOML is never edited, so it is enough to know which table each line is in. */
function searchToml(text: string): LefthookConfig {
  const sections = new Map<string, string>();
  let table: string | undefined;
  for (const line of text.split("\n")) {
    table = /^\s*\[{1,2}\s*["']?([\w-]+)[^=,]*\]\s*(?:#.*)?$/.exec(line)?.[1] ?? table;
    const key = table ?? /^\s*["']?([\w-]+)/.exec(line)?.[1];
    if (key && !/^\s*#/.test(line)) sections.set(key, `${sections.get(key) ?? ""}${line}\n`);
  }
  return {
    localScripts: /=\s*["']([^"']+)/.exec(sections.get("source_dir_local") ?? "")?.[1],
    sections,
  };
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function asUtf8(latin1: string): string {
  return Buffer.from(latin1, "latin1").toString();
}
