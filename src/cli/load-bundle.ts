import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Script } from "node:vm";

export interface LoadedBundle {
  readonly exports: unknown;
  /** The content of a code cache, with the bytecode of all that has run so far. */
  makeCodeCache(): Buffer;
}

/** V8 turns down a cache from another version of itself, but not one from another kind of machine. */
export function codeCacheFile(bundle: string): string {
  return bundle.replace(/js$/, `${process.platform}-${process.arch}.cache`);
}

/**
 * Runs a CommonJS bundle, with the bytecode that the build saved for it if there is any. Compiling
 * would take longer than merging a file does. `require` is that of a file in the bundle's folder.
 */
export function loadBundle(file: string, require: NodeJS.Require): LoadedBundle {
  const source = readFileSync(file);
  const script = new Script(
    `(function(exports,require,module,__filename,__dirname){${source}\n})`,
    {
      // The cache keeps this name, which must not give away the folder of the build.
      filename: basename(file),
      cachedData: bytecodeFor(file, source),
    },
  );
  const module = { exports: {} };
  script.runInThisContext()(module.exports, require, module, file, dirname(file));
  return {
    exports: module.exports,
    makeCodeCache: () => Buffer.concat([source, script.createCachedData()]),
  };
}

/** V8 compares only the length of the source, so a cache starts with the source that it is for. */
function bytecodeFor(bundle: string, source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(codeCacheFile(bundle));
    return cache.subarray(0, source.length).equals(source)
      ? cache.subarray(source.length)
      : undefined;
  } catch {
    return undefined;
  }
}
