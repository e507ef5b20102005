/** `broken-import`: an import that works in each parent that has it, and not in the result. */
import { groupBy } from "../multimap";
import { foldersAbove } from "../system/paths";
import { mayImport, type Import } from "./imports/module";
import { exporterOf, projectOf, type Exporter } from "./imports/project";
import { importSieve } from "./imports/sieve";
import { fatesSince, type Fates } from "./imports/whereabouts";
import { idIn, type Flaw, type OpenMerge, type Parent } from "./merge";
import type { Snapshot } from "./snapshot";

/** A parent, as the source of imports. */
interface Source {
  readonly parent: Parent;
  inDoubt(path: string): Promise<string[]>;
  readonly fates: Fates;
}

export async function brokenImports(merge: OpenMerge): Promise<Flaw[]> {
  const { parents, result } = merge;
  // In a file that all parents have alike, the side that removed something broke the import itself.
  const importers = [...result.files].filter(
    ([path, id]) =>
      parents.some(({ files }) => files.get(path) !== id) &&
      mayImport(path) &&
      merge.includes(path),
  );
  if (importers.length === 0) return [];
  const sources = await Promise.all(
    parents.map(async (parent): Promise<Source> => ({
      parent,
      inDoubt: await importSieve(parent, result),
      fates: fatesSince(parent, result),
    })),
  );
  const flaws = importers.map(async ([path, id]) => {
    // An import must have worked in each parent that has it, so one that has them all is enough.
    const whole = sources.find(({ parent }) => idIn(parent, path) === id);
    const lists = (whole ? [whole] : sources).map(({ inDoubt }) => inDoubt(path));
    const specifiers = new Set((await Promise.all(lists)).flat());
    if (specifiers.size === 0) return [];
    const imports = (await projectOf(result).importsOf(path)).filter(({ specifier }) =>
      specifiers.has(specifier),
    );
    const alike = groupBy(imports, ({ specifier, name }) => `${specifier}\0${name}`);
    return Promise.all([...alike.values()].map((uses) => flawOf(result, sources, path, uses)));
  });
  return (await Promise.all(flaws)).flat(2);
}

/** The file that an import gets, or the one that exports its name. */
async function outcomeOf(
  snapshot: Snapshot,
  importer: string,
  { specifier, name }: Import,
): Promise<Exporter> {
  const project = projectOf(snapshot);
  const path = await project.resolve(importer, specifier);
  if (name === undefined) return path === undefined ? "none" : { path };
  return path === undefined ? "unknown" : exporterOf(project, path, name);
}

async function offsetsOf(snapshot: Snapshot, path: string, use: Import): Promise<number[]> {
  return (await projectOf(snapshot).importsOf(path)).flatMap(({ specifier, name, offset }) =>
    specifier === use.specifier && name === use.name ? [offset] : [],
  );
}

async function flawOf(
  result: Snapshot,
  sources: readonly Source[],
  path: string,
  uses: readonly Import[],
): Promise<Flaw[]> {
  const use = uses[0]!;
  if ((await outcomeOf(result, path, use)) !== "none") return [];
  let origin: { readonly fates: Fates; readonly path: string } | undefined;
  for (const { parent, fates } of sources) {
    const importer = parent.pathOf(path);
    if (importer === undefined || (await offsetsOf(parent, importer, use)).length === 0) continue;
    const outcome = await outcomeOf(parent, importer, use);
    if (typeof outcome !== "object") return [];
    origin = { fates, path: outcome.path };
  }
  if (!origin) return [];
  const lost = origin.path;
  // A symlink or a submodule has taken its place.
  if ([`${lost}/`, ...foldersAbove(lost)].some((one) => result.opaque.has(one.slice(0, -1))))
    return [];
  const what = use.name === "default" ? "a default export" : `the export \`${use.name}\``;
  const message =
    use.name === undefined
      ? `"${use.specifier}" is not there after the merge: ${origin.fates.ofFile(lost)}.`
      : `"${use.specifier}" no longer has ${what}.${await origin.fates.ofExport(lost, use.name)}`;
  return [
    {
      path,
      message,
      offsets: uses.map(({ offset }) => offset).toReversed(),
      async findIn(later, laterPath) {
        const offsets = await offsetsOf(later, laterPath, use);
        const isBroken = offsets.length > 0 && (await outcomeOf(later, laterPath, use)) === "none";
        return isBroken ? offsets.toReversed() : undefined;
      },
    },
  ];
}
