/**
 * A driver entry that the user wrote, such as `mergeward merge %O %A %B %L %P`. The files go to
 * hooks/merge-driver, so that Git's options and `review` work as they do after an install.
 * Git takes whatever is in our file for the result, so no mistake here may leave it as it was.
 */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { DEFAULT_MARKER_SIZE } from "../conflict/markers";
import { listSides, mapSides, type Sides } from "../conflict/sides";
import { Failure, messageOf } from "../failure";
import { runGitShell } from "../git/shell";
import { commandName } from "../system/command-name";
import { printError } from "../system/output";
import { callingGit } from "../system/processes";
import { printable } from "../text/printable";
import { readMergeArguments, type MergeRequest } from "./arguments";

const PLACEHOLDER_OF: Sides<string> = { base: "%O", ours: "%A", theirs: "%B" };
const USUAL_ORDER = "%O %A %B";

/** The wrapper never returns, so the last line runs only if it is missing or empty. */
const RUN_WRAPPER =
  'home=$0; [ -r "$home/hooks/merge-driver" ] && . "$home/hooks/merge-driver"; exit 2';

/** `temporaries` are the three files that Git made, in their order among `args`. Returns the exit code. */
export function mergeForGit(args: readonly string[], temporaries: readonly string[]): number {
  const order = orderInConfig();
  const files = mapSides(PLACEHOLDER_OF, (one) => temporaries[order.split(" ").indexOf(one)]!);
  let request: MergeRequest;
  try {
    if (args[0] !== "merge") throw new Failure('The word "merge" must come first.');
    if (order !== USUAL_ORDER) throw new Failure(`${order} is the wrong order.`);
    request = readMergeArguments(args.slice(1));
    if (request.explain) throw new Failure("--explain is for a merge that you run yourself.");
    if (request.path === undefined) throw new Failure("%P is needed, to tell the kind of file.");
  } catch (error) {
    const entry = `${commandName()} merge ${USUAL_ORDER} %L %P %S %X %Y`;
    const remedy = `In Git's config, the driver should be: ${entry}`;
    printError(`mergeward: left to Git's own merge. ${printable(messageOf(error))} ${remedy}\n`);
    const markerSize = Number(args.find((word) => /^[1-9]\d*$/.test(word))) || undefined;
    return runWrapper({ files, markerSize }, { MERGEWARD: "0" });
  }
  return runWrapper({ ...request, files }, {});
}

/**
 * The files' names are random, so only the config shows `%A %O %B`, the order of `git merge-file`.
 * With that, the result would go to a file that Git does not read.
 */
function orderInConfig(): string {
  const ask = ["config", "--get-regexp", String.raw`^merge\..*\.driver$`];
  const entries = (spawnSync("git", ask, { encoding: "utf8" }).stdout ?? "").split("\n");
  const names = ["mergeward", basename(process.argv[1] ?? "")];
  const orders = entries.flatMap((entry) => {
    const [, start = "", files] = /^\S+ (.*?) merge((?: +\W?%[OAB]\W?){3})/.exec(entry) ?? [];
    const order = new Set(files?.match(/%./g));
    const isOurs = order.size === 3 && names.some((name) => start.includes(name));
    return isOurs ? [[...order].join(" ")] : [];
  });
  return new Set(orders).size === 1 ? orders[0]! : USUAL_ORDER;
}

function runWrapper(request: MergeRequest, env: NodeJS.ProcessEnv): number {
  const { files, labels = {} } = request;
  const size = String(request.markerSize ?? DEFAULT_MARKER_SIZE);
  const config = Object.entries({
    "merge.conflictstyle": request.style,
    "mergeward.auto": request.auto,
    "mergeward.favor": request.favor,
  }).flatMap(([key, value]) => (value ? [`${key} ${value}`] : []));
  const hasLabels = Object.values(labels).some((label) => label !== undefined);
  const args = [
    join(__dirname, "..").replaceAll("\\", "/"),
    ...listSides(files),
    size,
    request.path ?? files.ours,
    ...(hasLabels ? [labels.base, labels.ours, labels.theirs] : ["%S", "%X", "%Y"]),
    String(callingGit() ?? 0),
    process.execPath.replaceAll("\\", "/"),
    config.join("\n"),
  ];
  const ourSide = readFileSync(files.ours);
  const { status } = runGitShell(["-c", RUN_WRAPPER, ...args.map((word) => word ?? "")], {
    stdio: ["ignore", "inherit", "inherit"],
    env: { ...process.env, MERGEWARD_COMMAND: commandName(), ...env },
  });
  if (status === 0 || status === 1) return status;

  printError("mergeward: left to Git's own merge, because hooks/merge-driver did not run.\n");
  writeFileSync(files.ours, ourSide);
  const names = ["ours", "base", "theirs"].flatMap((label) => ["-L", label]);
  const operands = [files.ours, files.base, files.theirs];
  const merged = spawnSync("git", ["merge-file", `--marker-size=${size}`, ...names, ...operands]);
  return merged.status === 0 ? 0 : 1;
}
