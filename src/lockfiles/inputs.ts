/** The files that a manager reads to write a lockfile must be sound first. */
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { findMarkers } from "../conflict/markers";
import { Failure } from "../failure";
import { fieldsOf, stringOf, type Value } from "../merge/kinds/lockfile/fields";
import { readBytes } from "../system/files";

const ROOT_MANIFESTS = ["package.json", "package.json5", "package.yaml", "pnpm-workspace.yaml"];
/** The path in Yarn's `axe@patch:axe@npm%3A1.0.0#~/.yarn/patches/axe.patch::locator=…`. */
const YARN_PATCH = /patch:[^#\s"]+#(?:~\/)?([^\s":,&]+)/g;

/** Markers count whether or not Git still has the file as unmerged. */
export function checkInputs(folder: string, draft: string): void {
  const manifests = ROOT_MANIFESTS.filter((name) => existsSync(join(folder, name)));
  // Without a manifest of its own, a manager would work on the project in a folder above.
  if (manifests.length === 0)
    throw new Failure("there is no package.json beside it. Restore that first.");
  const readResolved = (name: string): string => {
    const file = join(folder, name);
    const isFile = statSync(file, { throwIfNoEntry: false })?.isFile();
    const text = isFile ? readBytes(file).toString() : "";
    if (findMarkers(text).length > 0)
      throw new Failure(`${name} still has a conflict. Resolve that first.`);
    return text;
  };
  const texts = manifests.map(readResolved);
  // The lockfile holds the hash of each patch, and would get that of the markers.
  const ofYarn = [...[...texts, draft].join("\n").matchAll(YARN_PATCH)].map(([, path]) => path!);
  for (const patch of [...texts.flatMap(patchedDependencies), ...ofYarn]) readResolved(patch);
}

function patchedDependencies(manifest: string): string[] {
  try {
    // JSON is YAML too.
    const fields = fieldsOf(parse(manifest, { logLevel: "silent" }) as Value);
    return [fields, fieldsOf(fields.pnpm)].flatMap(({ patchedDependencies: patches }) =>
      Object.values(fieldsOf(patches)).flatMap((path) => stringOf(path) ?? []),
    );
  } catch {
    // The manager will say what is wrong with it.
    return [];
  }
}
