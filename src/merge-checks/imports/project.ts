/** The modules of one snapshot, each read at most once. */
import { memoized } from "../../memoized";
import type { Snapshot } from "../snapshot";
import { exportsOf, importsOf, type Exports, type Import } from "./module";
import { resolverOf, type Resolve } from "./resolver";

export interface Project {
  readonly snapshot: Snapshot;
  readonly resolve: Resolve;
  importsOf(path: string): Promise<readonly Import[]>;
  exportsOf(path: string): Promise<Exports | undefined>;
}

/** The file that exports a name, itself or through `export *`. */
export type Exporter = { readonly path: string } | "none" | "unknown";

const projects = new WeakMap<Snapshot["files"], Project>();

export function projectOf(snapshot: Snapshot): Project {
  const perFile = <T>(
    read: (path: string, text: string) => T,
    otherwise: T,
  ): ((path: string) => Promise<T>) =>
    memoized(async (path): Promise<T> => {
      const text = await snapshot.text(path);
      return text === undefined ? otherwise : read(path, text);
    });
  let resolve: Resolve | undefined;
  const project = projects.get(snapshot.files) ?? {
    snapshot,
    resolve: (importer, specifier) => (resolve ??= resolverOf(snapshot))(importer, specifier),
    importsOf: perFile(importsOf, []),
    exportsOf: perFile(exportsOf, undefined),
  };
  projects.set(snapshot.files, project);
  return project;
}

export async function exporterOf(
  project: Project,
  path: string,
  name: string,
  seen = new Set<string>(),
): Promise<Exporter> {
  if (seen.has(path)) return "none";
  seen.add(path);
  const exports = await project.exportsOf(path);
  if (exports?.names.has(name)) return { path };
  if (!exports || exports.isOpen) return "unknown";
  const below = await Promise.all(
    (name === "default" ? [] : exports.stars).map(async (specifier) => {
      const target = await project.resolve(path, specifier);
      return target === undefined ? "unknown" : exporterOf(project, target, name, seen);
    }),
  );
  return (
    below.find((one) => typeof one === "object") ?? below.find((one) => one !== "none") ?? "none"
  );
}
