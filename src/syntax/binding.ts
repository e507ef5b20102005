import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { dependencies } from "../../package.json";
import { messageOf } from "../failure";
import type { Span } from "../text/lines";

/** Each field is a getter that gives its value only once. */
export interface NativeResult {
  /** JSON: `{"node": Program, …}`. */
  readonly program: string;
  readonly comments: readonly Span[];
  readonly errors: readonly { readonly message: string; readonly labels: readonly Span[] }[];
}

interface Binding {
  parseSync(name: string, text: string, options: object): NativeResult;
}

/**
 * An installed runtime has no node_modules. Beside its bundles lies a copy of the library for each
 * platform that ran `install`, since a host and a container may share one Git directory.
 */
export const COPY_PREFIX = `parser-${dependencies["oxc-parser"]}`;

/** What `install` makes of a copy from before the name gave the platform, if it is another machine's. */
export const COPY_OF_UNKNOWN_PLATFORM = `${COPY_PREFIX}.node`;

export class ParserUnavailable extends Error {}

let binding: Binding | undefined;

/**
 * oxc-parser's native library, without the package's JavaScript, which takes longer to load than a
 * merge takes. That is why package.json pins the exact version.
 */
export function nativeParser(): Binding {
  binding ??= loadBinding().exports;
  return binding;
}

/** The file of the native library that loads on this machine. */
export function bindingFile(): string {
  return loadBinding().file;
}

function loadBinding(): { readonly file: string; readonly exports: Binding } {
  const require = createRequire(__filename);
  let cause = `oxc-parser has no build for ${process.platform}-${process.arch} here`;
  try {
    for (const file of candidates(require)) {
      try {
        return { file, exports: require(file) as Binding };
      } catch (error) {
        cause = messageOf(error);
      }
    }
  } catch (error) {
    cause = messageOf(error);
  }
  throw new ParserUnavailable(`the parser will not load (${cause.split("\n")[0]})`);
}

/** Linux has one build for glibc and one for musl, and a package manager may install both. */
function targets(): string[] {
  const variants = process.platform === "linux" ? ["-gnu", "-musl", "-gnueabihf"] : ["", "-msvc"];
  return variants.map((variant) => `${process.platform}-${process.arch}${variant}`);
}

function* candidates(require: NodeJS.Require): Generator<string> {
  const copies = [
    ...targets().map((target) => `${COPY_PREFIX}.${target}.node`),
    COPY_OF_UNKNOWN_PLATFORM,
  ]
    .map((name) => join(__dirname, name))
    .filter(existsSync);
  if (copies.length > 0) return yield* copies;
  for (const target of targets()) {
    const file = `@oxc-parser/binding-${target}/parser.${target}.node`;
    const folders = require.resolve.paths(file) ?? [];
    const parser = folders.map((folder) => join(folder, "oxc-parser")).find(existsSync);
    // pnpm keeps the binding beside the real folder of oxc-parser.
    const beside = parser ? [join(parser, "node_modules"), dirname(realpathSync(parser))] : [];
    yield* [...beside, ...folders].map((folder) => join(folder, file)).filter(existsSync);
  }
  // Yarn's Plug'n'Play has no node_modules, and lets only oxc-parser itself ask for its bindings.
  if (!process.versions.pnp) return;
  const fromParser = createRequire(require.resolve("oxc-parser/package.json"));
  for (const target of targets()) {
    try {
      yield fromParser.resolve(`@oxc-parser/binding-${target}`);
    } catch {
      // Yarn fetches only this machine's.
    }
  }
}
