/** What action.yml does. It works in a bare repository of its own, so no branch is ever checked out. */
import { spawnSync } from "node:child_process";
import { appendFileSync } from "node:fs";
import { Failure } from "../failure";
import { branchTips } from "../git/history/branches";
import { commandRepository } from "../git/reading/command-repository";
import { git } from "../git/run";
import { githubReport } from "../report/github";
import { previewReport, scanMarkdown, updateReport } from "../report/pull-requests";
import { scanRange } from "../scan/range";
import { countErrors } from "../scan/result";
import { ignoreMatcher } from "../settings/ignore";
import { readBytes } from "../system/files";
import { print } from "../system/output";
import { preview } from "./preview";
import { update } from "./update";

/** The parts of GitHub's event that are used. */
interface Event {
  readonly deleted?: boolean;
  readonly merge_group?: object;
  readonly pull_request?: {
    readonly number: number;
    readonly base: { readonly ref: string };
    readonly head: { readonly sha: string };
  };
}

interface ListedPullRequest {
  readonly headRefName: string;
  readonly isCrossRepository: boolean;
}

const MOST_PULL_REQUESTS = 1000;

/** The account that GitHub shows for what a workflow does. */
const BOT = {
  name: "github-actions[bot]",
  email: "41898282+github-actions[bot]@users.noreply.github.com",
};

/** `folder` is empty. Returns the exit code. */
export async function runAction(folder: string): Promise<number> {
  const url = `${variable("GITHUB_SERVER_URL")}/${variable("GITHUB_REPOSITORY")}`;
  const event = JSON.parse(readBytes(variable("GITHUB_EVENT_PATH")).toString()) as Event;
  const run = (...args: string[]): Promise<Buffer> => git(args, { cwd: folder });
  await run("init", "--quiet", "--bare", "--template=");
  await run("remote", "add", "origin", url);
  // `gh` hands Git the token from the environment, so that it is in no file and on no command line.
  await run("config", "credential.helper", "");
  await run("config", "--add", "credential.helper", "!gh auth git-credential");
  await run("config", "user.name", BOT.name);
  await run("config", "user.email", BOT.email);
  await run("config", "maintenance.auto", "false");
  if (event.pull_request) return checkPullRequest(folder, event.pull_request);
  const base = /^refs\/heads\/(.+)/.exec(variable("GITHUB_REF"))?.[1];
  if (base !== undefined && !event.deleted && !event.merge_group)
    return updatePullRequests(folder, url, base);
  print("This event names no pull request, and no branch to update pull requests from.\n");
  return 0;
}

async function checkPullRequest(
  root: string,
  { number, base, head }: NonNullable<Event["pull_request"]>,
): Promise<number> {
  // The base's tip of now, and the head that the check is for, which may be a fork's.
  const [branch, into] = [`pull/${number}`, `origin/${base.ref}`];
  await fetch(root, [`${head.sha}:refs/${branch}`, `refs/heads/${base.ref}:refs/remotes/${into}`]);
  // From Git 2.43, scan finds the branch's marker sizes and line ends so without a work tree.
  await git(["config", "attr.tree", head.sha], { cwd: root });
  const range = `refs/remotes/${into}..${head.sha}`;
  const findings = await scanRange(commandRepository(root), range, {
    cwd: root,
    progress: () => {},
  });
  print(githubReport({ findings, fixed: [], failures: [] }));
  const merge = await preview(root, branch, into);
  print(previewReport(merge, "github"));
  summarise(scanMarkdown(findings) + previewReport(merge, "markdown"));
  return countErrors(findings) === 0 && merge.goesThrough ? 0 : 1;
}

/** A pull request that is left is no fault of the base, so the job fails only if it cannot do its work. */
async function updatePullRequests(root: string, url: string, base: string): Promise<number> {
  const isSkipped = ignoreMatcher(process.env.MERGEWARD_SKIP?.match(/\S+/g) ?? []);
  const names = openPullRequests(url, base)
    .filter(({ isCrossRepository, headRefName }) => !isCrossRepository && !isSkipped(headRefName))
    .map(({ headRefName }) => headRefName);
  if (names.length === 0) {
    print("There is no pull request to update.\n");
    return 0;
  }
  // To name the branches would fail the fetch for one that has just been deleted.
  await fetch(root, []);
  const tips = await branchTips(root, "origin");
  const branches = names.filter((name) => tips.has(name));
  const request = { branches, from: `origin/${base}`, remote: "origin", dryRun: false };
  const result = await update(root, request, () => {});
  print(updateReport(result, "github"));
  summarise(updateReport(result, "markdown"));
  return result.branches.some(({ status }) => status === "failed") ? 2 : 0;
}

function openPullRequests(url: string, base: string): ListedPullRequest[] {
  const args = [
    "pr",
    "list",
    `--repo=${url}`,
    `--base=${base}`,
    "--state=open",
    `--limit=${MOST_PULL_REQUESTS}`,
    "--json=headRefName,isCrossRepository",
  ];
  const { error, status, stdout, stderr } = spawnSync("gh", args, { encoding: "utf8" });
  if (error)
    throw new Failure(`Cannot run gh: ${error.message}. Install GitHub's CLI on this runner.`);
  if (status !== 0)
    throw new Failure(
      `gh pr list failed: ${stderr.trim()}\nThe job needs the permission "pull-requests: read".`,
    );
  return JSON.parse(stdout) as ListedPullRequest[];
}

async function fetch(cwd: string, refspecs: readonly string[]): Promise<void> {
  await git(["fetch", "--quiet", "--no-tags", "origin", ...refspecs], { cwd });
}

function summarise(markdown: string): void {
  appendFileSync(variable("GITHUB_STEP_SUMMARY"), markdown);
}

function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Failure(`${name} is not set. This runs only as a step of GitHub Actions.`);
  return value;
}
