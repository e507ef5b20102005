/** What `doctor` checks. Each piece is compared with what `install` would write, and then run. */
import { join } from "node:path";
import { version } from "../../../package.json";
import { mergeAttribute } from "../../git/attribute-sources";
import { configValue, readConfig } from "../../git/config";
import { tryGit } from "../../git/run";
import { readSettings } from "../../settings/read";
import { commandName } from "../../system/command-name";
import { printable } from "../../text/printable";
import { planAttributes } from "../attributes/attributes";
import { ALIAS_KEY, DRIVER_KEY, planConfig, RECURSIVE_KEY } from "../config/config";
import { isExecutable, isFile, readText } from "../plan/disk";
import { hooksFor, planHooks } from "../hooks/hooks";
import type { Change } from "../plan/plan";
import { tryDriver, tryHooks, tryNode } from "./probes";
import { damagedFiles, NODE_PATH_FILE } from "../runtime/runtime";
import { shown, type Site } from "../site";

interface Diagnosis {
  /** What was seen to work. It is shown if there is no fault. */
  readonly works: string;
  /** Each ends with its remedy. */
  readonly faults?: readonly string[];
  readonly notes?: readonly string[];
}

interface Check {
  readonly piece: string;
  readonly onServer: boolean;
  run(site: Site): Promise<Diagnosis>;
}

/** For when the runtime cannot mend itself. */
export const REINSTALL = "Run mergeward install from the package, or install.sh.";

export const CHECKS: readonly Check[] = [
  { piece: "runtime", onServer: true, run: checkRuntime },
  { piece: "Node.js", onServer: true, run: checkNode },
  { piece: "settings", onServer: true, run: checkSettings },
  { piece: "Git config", onServer: true, run: checkConfig },
  { piece: "attributes", onServer: false, run: checkAttributes },
  { piece: "merge driver", onServer: false, run: checkDriver },
  { piece: "hooks", onServer: true, run: checkHooks },
];

function pending(changes: readonly Change[], cause: string): string[] {
  const steps = changes.map(({ summary }) => `\n  ${summary}`).join("");
  return changes.length > 0 ? [`${cause} Run ${commandName()} install, which will:${steps}`] : [];
}

async function checkRuntime(site: Site): Promise<Diagnosis> {
  const installed = site.record?.version ?? version;
  const damaged = damagedFiles(site).map((path) => shown(site, join(site.runtime, path)));
  return {
    works: `mergeward ${installed} is whole in ${shown(site, site.runtime)}`,
    faults: damaged.length > 0 ? [`Missing or changed: ${damaged.join(", ")}\n${REINSTALL}`] : [],
    notes:
      installed === version
        ? []
        : [
            `This is mergeward ${version}. ${commandName()} install puts it in the place of ${installed}.`,
          ],
  };
}

async function checkNode(site: Site): Promise<Diagnosis> {
  const line = readText(join(site.runtime, NODE_PATH_FILE)).split("\n")[0] ?? "";
  const noted = Buffer.from(line, "latin1").toString();
  const found = isExecutable(noted) ? tryNode(noted) : undefined;
  const remedy = `Run ${commandName()} install with Node.js 20.19 or later.`;
  const fault =
    found === undefined
      ? `The Node.js that install noted does not run (${printable(noted) || "no path"}). A client with none on its PATH gets reduced checks.`
      : found.localeCompare("v20.19", "en", { numeric: true }) < 0 &&
        `${printable(noted)} is ${found}.`;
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

async function checkConfig(site: Site): Promise<Diagnosis> {
  const { changes, notes } = await planConfig(site);
  const config = await readConfig(site.root);
  const cause =
    configValue(config, DRIVER_KEY) && !configValue(config, RECURSIVE_KEY)
      ? `${RECURSIVE_KEY} is not set, so a merge with several common ancestors can lose lines.`
      : "An entry is missing or out of date.";
  const faults = pending(changes, cause);
  if (faults.length === 0 && !notes.some((note) => note.startsWith(ALIAS_KEY))) {
    const { status, stdout, stderr } = await tryGit(["mergeward", "--version"], { cwd: site.root });
    if (status !== 0 || stdout.length === 0)
      faults.push(`"git mergeward" fails: ${printable(stderr.split("\n")[0] ?? "")}\n${REINSTALL}`);
  }
  return { works: '"git mergeward" runs', faults, notes };
}

async function checkAttributes(site: Site): Promise<Diagnosis> {
  const changes = await planAttributes(site, false);
  const faults = pending(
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

async function checkDriver(site: Site): Promise<Diagnosis> {
  const command = configValue(await readConfig(site.root), DRIVER_KEY);
  const failure = command ? tryDriver(site, command) : `${DRIVER_KEY} is not set.`;
  return {
    works: "it merged samples that Git conflicts on",
    faults: failure === undefined ? [] : [`${failure}\n${REINSTALL}`],
  };
}

async function checkHooks(site: Site): Promise<Diagnosis> {
  const { changes, tasks, notes } = await planHooks(site, false);
  const failures = tryHooks(site, hooksFor(site));
  return {
    works: `${hooksFor(site).join(", ")} refused sample markers`,
    faults: [
      ...pending(changes, "A hook is missing, out of date or replaced."),
      ...tasks,
      ...(failures.length > 0 ? [[...failures, REINSTALL].join("\n")] : []),
    ],
    notes,
  };
}
