/** From an import to the file that it means, within one snapshot. */
import { posix } from "node:path";
import type { FileSystem } from "enhanced-resolve";
import { parse } from "jsonc-parser";
import { memoized } from "../../memoized";
import { foldersAbove } from "../../system/paths";
import type { Snapshot } from "../snapshot";

/** `undefined` for what the snapshot does not hold, such as a dependency or a built file. */
export type Resolve = (importer: string, specifier: string) => Promise<string | undefined>;

export const MAIN_FIELDS = ["source", "module", "main"];

const EXTENSIONS = ".ts .tsx .d.ts .js .jsx .mjs .cjs .mts .cts .json .vue .svelte".split(" ");

/** TypeScript has an import name the file that its target is compiled to. */
const SOURCES_OF_BUILT = {
  ".js": [".js", ".ts", ".tsx", ".d.ts", ".jsx"],
  ".jsx": [".jsx", ".tsx"],
  ".mjs": [".mjs", ".mts", ".d.mts"],
  ".cjs": [".cjs", ".cts", ".d.cts"],
};

/** SvelteKit writes this file at each build, and projects ignore it. */
const SVELTE_KIT_CONFIG = ".svelte-kit/tsconfig.json";
const SVELTE_KIT_PATHS = { $lib: ["../src/lib"], "$lib/*": ["../src/lib/*"] };

export function resolverOf(snapshot: Snapshot): Resolve {
  const { ResolverFactory } = require("enhanced-resolve") as typeof import("enhanced-resolve");
  const locate = workspaceLocator(snapshot);
  const resolver = ResolverFactory.createResolver({
    fileSystem: fileSystemOf(snapshot, locate),
    extensions: EXTENSIONS,
    extensionAlias: SOURCES_OF_BUILT,
    conditionNames: ["source", "import", "require", "node"],
    mainFields: MAIN_FIELDS,
    modules: ["/node_modules"],
    tsconfig: true,
    symlinks: false,
    pnpApi: null,
  });
  const resolve = (folder: string, specifier: string): Promise<string | undefined> =>
    new Promise<string | false | undefined>((done) =>
      resolver.resolve({}, folder, specifier, {}, (_error, _text, found) => done(found?.path)),
    ).then((file) => (file ? locate(file) : undefined));
  const from = memoized((folder) => memoized((specifier) => resolve(folder, specifier)));
  return (importer, specifier) => from(posix.dirname(`/${importer}`))(specifier);
}

type Locate = (file: string) => Promise<string>;

/** From a path of the resolver's to one of the snapshot, whose own packages stand in /node_modules. */
function workspaceLocator(snapshot: Snapshot): Locate {
  let folders: Promise<Map<unknown, string>> | undefined;
  return async (file) => {
    const path = file.replace(/^\/|\/$/g, "");
    const [, name, rest = ""] = /^node_modules\/((?:@[^/]+\/)?[^/]+)(.*)$/s.exec(path) ?? [];
    const folder = name && (await (folders ??= packageFolders(snapshot))).get(name);
    return folder ? folder + rest : path;
  };
}

/** A name that several packages have, as templates and test projects do, stands for none of them. */
async function packageFolders(snapshot: Snapshot): Promise<Map<unknown, string>> {
  const manifests = [...snapshot.files.keys()].filter(
    (path) => path.endsWith("/package.json") && !path.includes("node_modules/"),
  );
  const texts = await Promise.all(manifests.map((path) => snapshot.text(path)));
  const folders = new Map<unknown, string>();
  manifests.forEach((path, index) => {
    const name = (parse(texts[index] ?? "") as { name?: unknown } | undefined)?.name;
    folders.set(name, folders.has(name) ? "" : posix.dirname(path));
  });
  return folders;
}

interface Config {
  readonly extends?: unknown;
  readonly references?: unknown;
}

function fileSystemOf(snapshot: Snapshot, locate: Locate): FileSystem {
  const holders = new Set(
    Array.from(snapshot.files.keys(), (path) => path.slice(0, path.lastIndexOf("/") + 1)),
  );
  const folders = new Set(["node_modules/", ...[...holders].flatMap(foldersAbove)]);
  const stored = async (file: string): Promise<string> => {
    const path = await locate(file);
    const forJs = path.replace(/(?<=^|\/)tsconfig\.json$/, "jsconfig.json");
    return snapshot.files.has(path) || !snapshot.files.has(forJs) ? path : forJs;
  };
  const stat = async (file: string): Promise<object | undefined> => {
    const path = await stored(file);
    const isFile = snapshot.files.has(path);
    const exists = isFile || path === "" || folders.has(`${path}/`);
    return exists ? { isFile: () => isFile, isDirectory: () => !isFile } : undefined;
  };
  const readFile = async (file: string): Promise<Buffer | undefined> => {
    const text = await snapshot.text(await stored(file));
    if (text !== undefined) {
      // Read leniently, or one comma that a merge lost would seem to break every import below it.
      const config: Config = { ...(parse(text) as object) };
      return Buffer.from(
        JSON.stringify(file.endsWith("/tsconfig.json") ? withSiblings(config) : config),
      );
    }
    if (file.endsWith("/package.json")) return undefined;
    // A config that extends one of a dependency's would otherwise lose its own `paths` too.
    const compilerOptions = file.endsWith(SVELTE_KIT_CONFIG) ? { paths: SVELTE_KIT_PATHS } : {};
    return Buffer.from(JSON.stringify({ compilerOptions }));
  };
  const withCallback = <T>(work: (file: string) => Promise<T | undefined>) => {
    const answerFor = memoized(work);
    return (file: string, callback: (error: unknown, value?: T) => void): void =>
      void answerFor(file).then((value) => callback(value ? null : NOT_FOUND, value), callback);
  };
  return {
    stat: withCallback(stat),
    readFile: withCallback(readFile),
    readlink: withCallback(async () => undefined),
  } as unknown as FileSystem;
}

/** Vite's projects keep `paths` in a tsconfig.app.json beside it, and the resolver follows references to folders only. */
function withSiblings(config: Config): Config {
  const siblings = [config.references]
    .flat()
    .map((reference) => String((reference as { path?: unknown } | undefined)?.path))
    .filter((path) => /^\.\/[^/]+\.json$/.test(path));
  return { ...config, extends: [...siblings, config.extends ?? []].flat() };
}

const NOT_FOUND = Object.assign(new Error("not found"), { code: "ENOENT" });
