// Small lockfiles in each format, from a list of needs: `{ name, range, version, needs }`.
import { createHash } from "node:crypto";

export const need = (name, range, version, ...needs) => ({ name, range, version, needs });

const idOf = ({ name, version }) => `${name}@${version}`;
const hashOf = (one) => `sha512-${createHash("md5").update(idOf(one)).digest("hex")}`;
const sorted = (list, keyOf) => list.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
const byName = (needs) => sorted(needs, ({ name }) => name);
const rangesOf = (needs) =>
  needs?.[0] && Object.fromEntries(byName(needs).map(({ name, range }) => [name, range]));
const everyNeed = (needs) => needs.flatMap((one) => [one, ...everyNeed(one.needs)]);
const packagesOf = (needs) =>
  sorted([...new Map(everyNeed(needs).map((one) => [idOf(one), one])).values()], idOf);
const section = (heading, needs, line) =>
  needs[0] ? `${heading}\n${byName(needs).map(line).join("")}` : "";

/** Each package is at the top, unless another version is there. Gives its folders and itself. */
function treeOf(needs) {
  const top = new Map();
  const queue = needs.map((one) => [[], one]);
  const tree = [];
  for (const [host, one] of queue) {
    if (top.get(one.name) === one.version) continue;
    const place = top.has(one.name) ? [...host, one.name] : [one.name];
    if (!top.has(one.name)) top.set(one.name, one.version);
    queue.push(...one.needs.map((below) => [place, below]));
    tree.push([place, one]);
  }
  return tree;
}

function npm(needs, lockfileVersion = 3) {
  const tree = sorted(treeOf(needs), ([place]) => place.join("/"));
  const below = (host) =>
    tree
      .filter(([place]) => place.slice(0, -1).join() === host.join())
      .map(([place, { name, version, needs: own }]) => [
        name,
        { version, requires: rangesOf(own), dependencies: Object.fromEntries(below(place)) },
      ]);
  const packages = tree.map(([place, one]) => [
    place.map((name) => `node_modules/${name}`).join("/"),
    { version: one.version, integrity: hashOf(one), dependencies: rangesOf(one.needs) },
  ]);
  const body =
    lockfileVersion === 1
      ? { dependencies: Object.fromEntries(below([])) }
      : { packages: { "": { dependencies: rangesOf(needs) }, ...Object.fromEntries(packages) } };
  return `${JSON.stringify({ lockfileVersion, ...body }, null, 2)}\n`;
}

function bun(needs, version = 1) {
  const declared = byName(needs).map(({ name, range }) => `        "${name}": "${range}",\n`);
  const lines = sorted(treeOf(needs), ([place]) => place.length + place.join()).map(
    ([place, one]) =>
      `    "${place.join("/")}": ["${idOf(one)}", "", ${JSON.stringify({ dependencies: rangesOf(one.needs) })}, "${hashOf(one)}"],\n`,
  );
  return `{\n  "lockfileVersion": ${version},\n  "workspaces": {\n    "": {\n      "dependencies": {\n${declared.join("")}      },\n    },\n  },\n  "packages": {\n${lines.join("\n")}  }\n}\n`;
}

function pnpm(needs, version = 9) {
  const uses = (one) =>
    section("    dependencies:", one.needs, (to) => `      ${to.name}: ${to.version}\n`);
  const rows = (row) => packagesOf(needs).map(row).join("");
  const resolution = (one) => `    resolution: {integrity: ${hashOf(one)}}\n`;
  const declared =
    version === 5
      ? section("    specifiers:", needs, ({ name, range }) => `      ${name}: ${range}\n`) +
        uses({ needs })
      : section(
          "    dependencies:",
          needs,
          (one) =>
            `      ${one.name}:\n        specifier: ${one.range}\n        version: ${one.version}\n`,
        );
  const tables =
    version < 9
      ? rows(
          (one) =>
            `\n  /${one.name}${version === 5 ? "/" : "@"}${one.version}:\n${resolution(one)}${uses(one)}    dev: false\n`,
        )
      : rows((one) => `\n  ${idOf(one)}:\n${resolution(one)}`) +
        `\nsnapshots:\n${rows((one) => `\n  ${idOf(one)}:${one.needs[0] ? `\n${uses(one)}` : " {}\n"}`)}`;
  return `lockfileVersion: ${version === 5 ? "5.4" : `'${version}.0'`}\n\nimporters:\n\n  .:\n${declared}\npackages:\n${tables}`;
}

/** A need with a `standIn` is locked under that range, as for `resolutions` or a catalog. */
function yarn(needs, version = 8) {
  const descriptors = (one, protocol) => {
    const same = everyNeed(needs).filter((other) => idOf(other) === idOf(one));
    const all = same.map(({ name, range, standIn }) => `${name}@${protocol}${standIn ?? range}`);
    return [...new Set(all)].sort().join(", ");
  };
  if (version === 1) {
    const blocks = packagesOf(needs).map(
      (one) =>
        `\n${descriptors(one, "")}:\n  version "${one.version}"\n${section("  dependencies:", one.needs, (to) => `    ${to.name} "${to.range}"\n`)}`,
    );
    return `# yarn lockfile v1\n\n${blocks.join("")}`;
  }
  const written = (range) =>
    range.includes(":") ? `"${range}"` : version < 7 ? range : `"npm:${range}"`;
  const block = (heading, number, resolution, own, ending) =>
    `\n"${heading}":\n  version: ${number}\n  resolution: "${resolution}"\n${section("  dependencies:", own, (to) => `    ${to.name}: ${written(to.range)}\n`)}${ending}`;
  const cacheKey = version < 7 ? "8" : "10c0";
  const blocks = packagesOf(needs).map((one) =>
    block(
      descriptors(one, "npm:"),
      one.version,
      `${one.name}@npm:${one.version}`,
      one.needs,
      `  checksum: ${cacheKey}/${hashOf(one)}\n  linkType: hard\n`,
    ),
  );
  blocks.push(
    block("app@workspace:.", "0.0.0-use.local", "app@workspace:.", needs, "  linkType: soft\n"),
  );
  return `__metadata:\n  version: ${version}\n  cacheKey: ${cacheKey}\n${blocks.sort().join("")}`;
}

/** `versions` are those of the format that are merged. The `older` ones serve only as a base. */
export const WRITERS = {
  npm: { path: "package-lock.json", write: npm, versions: [3, 4], older: [1] },
  pnpm: { path: "pnpm-lock.yaml", write: pnpm, versions: [6, 9], older: [5] },
  "yarn-classic": { path: "yarn.lock", write: yarn, versions: [1], older: [] },
  "yarn-berry": { path: "yarn.lock", write: yarn, versions: [6, 8, 10], older: [1] },
  bun: { path: "bun.lock", write: bun, versions: [1, 2, 3], older: [0] },
};
