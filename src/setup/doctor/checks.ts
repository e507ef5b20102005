/** What `doctor` checks. Each piece is compared with what `install` would write, and then run. */
import { join } from "node:path";
import { version } from "../../../package.json";
import { mergeAttribute } from "../../git/attributes/attribute-sources";
import { configValue, readConfig } from "../../git/config";
import { tryGit } from "../../git/run";
import { readSettings } from "../../settings/read";
import { commandName } from "../../system/command-name";
import { printable } from "../../text/printable";
import { planAttributes, planGlobalAttributes } from "../attributes/attributes";
import { ALIAS_KEY, DRIVER_KEY, ownConfig, planConfig, RECURSIVE_KEY } from "../config/config";
import { isExecutable, isFile } from "../plan/disk";
import { hooksFor, planHooks } from "../hooks/hooks";
import type { Change } from "../plan/plan";
import { tryDriver, tryHooks, tryNode } from "./probes";
import { damagedFiles } from "../runtime/files";
import { isSupportedNode, notedNodes, SUPPORTED_NODE } from "../runtime/node-path";
import { RECORD_FILE } from "../runtime/record";
import { shown, type Installation, type Site, type UserSite } from "../site";

interface Diagnosis {
  /** What was seen to work. It is shown if there is no fault. */
  readonly works: string;
  /** Each ends with its remedy. */
  readonly faults?: readonly string[];
  readonly notes?: readonly string[];
}

/** Each check by the name of its piece, in the order of the report. */
export function checksFor(site: Installation): Record<string, () => Promise<Diagnosis>> {
  const base = {
    runtime: () => checkRuntime(site),
    "Node.js": () => checkNode(site),
    ...(site.scope === "local" && { settings: () => checkSettings(site) }),
    "Git config": () => checkConfig(site),
  };
  const driver = { "merge driver": () => checkDriver(site) };
  if (site.scope === "global")
    return { ...base, attributes: () => checkGlobalAttributes(site), ...driver };
  const merging = site.bare ? {} : { attributes: () => checkAttributes(site), ...driver };
  return { ...base, ...merging, hooks: () => checkHooks(site) };
}

const installWords = ({ scope }: Installation): string =>
  scope === "global" ? "install --global" : "install";

/** For when the runtime cannot mend itself. */
export function reinstall(site: Installation): string {
  const script = site.scope === "global" ? "install.sh --global" : "install.sh";
  return `Run mergeward ${installWords(site)} from the package, or ${script}.`;
}

function pending(site: Installation, changes: readonly Change[], cause: string): string[] {
  const steps = changes.map(({ summary }) => `\n  ${summary}`).join("");
  const remedy = `Run ${commandName()} ${installWords(site)}, which will:${steps}`;
  return changes.length > 0 ? [`${cause} ${remedy}`] : [];
}

async function checkRuntime(site: Installation): Promise<Diagnosis> {
  const { runtime, record } = site;
  const installed = record?.version ?? version;
  const damaged = (record ? damagedFiles(runtime, record) : [RECORD_FILE]).map((path) =>
    shown(site, join(runtime, path)),
  );
  const upgrade = `This is mergeward ${version}. ${commandName()} ${installWords(site)} puts it in the place of ${installed}.`;
  return {
    works: `mergeward ${installed} is whole in ${shown(site, runtime)}`,
    faults:
      damaged.length > 0 ? [`Missing or changed: ${damaged.join(", ")}\n${reinstall(site)}`] : [],
    notes: installed === version ? [] : [upgrade],
  };
}

async function checkNode(site: Installation): Promise<Diagnosis> {
  const paths = notedNodes(site.runtime);
  const noted = paths.find(isExecutable) ?? paths[0] ?? "";
  const found = isExecutable(noted) ? tryNode(noted) : undefined;
  const remedy = `Run ${commandName()} ${installWords(site)} with ${SUPPORTED_NODE}.`;
  const fault =
    found === undefined
      ? `The Node.js that install noted does not run (${printable(noted) || "no path"}). A client with none on its PATH gets reduced checks.`
      : found.startsWith("v") && !isSupportedNode(found) && `${printable(noted)} is ${found}.`;
  return {
    works: `${found} runs from ${printable(noted)}`,
    faults: fault ? [`${fault} ${remedy}`] : [],
  };
}

async function checkSettings(site: Site): Promise<Diagnosis> {
  readSettings(site.root);
  const favor = configValue(await readConfig(site.root), "mergeward.favor");
  return {
    works: isFile(join(site.root, ".mergeward.json")) ? ".mergeward.json is valid" : "the defaults",
    faults:
      process.env.MERGEWARD === "0"
        ? ["MERGEWARD=0 is set, which turns the hooks and the driver off. Unset it."]
        : [],
    notes: favor
      ? [
          `mergeward.favor is ${printable(favor)}: every merge drops the other side where they conflict.`,
        ]
      : [],
  };
}

async function checkConfig(site: Installation): Promise<Diagnosis> {
  const { changes, notes } = await planConfig(site);
  const config = await ownConfig(site);
  const cause =
    configValue(config, DRIVER_KEY) && !configValue(config, RECURSIVE_KEY)
      ? `${RECURSIVE_KEY} is not set, so a merge with several common ancestors can lose lines.`
      : "An entry is missing or out of date.";
  const faults = pending(site, changes, cause);
  if (faults.length === 0 && !notes.some((note) => note.startsWith(ALIAS_KEY))) {
    const { status, stdout, stderr } = await tryGit(["mergeward", "--version"], { cwd: site.root });
    if (status !== 0 || stdout.length === 0)
      faults.push(
        `"git mergeward" fails: ${printable(stderr.split("\n")[0] ?? "")}\n${reinstall(site)}`,
      );
  }
  return { works: '"git mergeward" runs', faults, notes };
}

async function checkAttributes(site: Site): Promise<Diagnosis> {
  const changes = await planAttributes(site, false);
  const faults = pending(
    site,
    changes,
    "The merge attributes are missing or out of date: your own have changed, or the scripts have.",
  );
  const driver = await mergeAttribute(site.root, "any-file.js");
  return {
    works: "they are up to date, and override none of yours",
    faults,
    notes:
      faults.length > 0 || driver === "mergeward"
        ? []
        : [`By a rule of yours, *.js does not go to the driver (merge: ${printable(driver)}).`],
  };
}

async function checkGlobalAttributes(site: UserSite): Promise<Diagnosis> {
  const cause = "The merge attributes are missing or out of date.";
  return {
    works: `they are up to date in ${shown(site, site.attributesFile)}`,
    faults: pending(site, planGlobalAttributes(site), cause),
  };
}

async function checkDriver(site: Installation): Promise<Diagnosis> {
  const command = configValue(
    await (site.scope === "local" ? readConfig(site.root) : ownConfig(site)),
    DRIVER_KEY,
  );
  const failure = command ? tryDriver(site, command) : `${DRIVER_KEY} is not set.`;
  return {
    works: "it merged samples that Git conflicts on",
    faults: failure === undefined ? [] : [`${failure}\n${reinstall(site)}`],
  };
}

async function checkHooks(site: Site): Promise<Diagnosis> {
  const { changes, tasks, notes } = await planHooks(site, false);
  const failures = tryHooks(site, hooksFor(site));
  return {
    works: `${hooksFor(site).join(", ")} refused sample markers`,
    faults: [
      ...pending(site, changes, "A hook is missing, out of date or replaced."),
      ...tasks,
      ...(failures.length > 0 ? [[...failures, reinstall(site)].join("\n")] : []),
    ],
    notes,
  };
}
