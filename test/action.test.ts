import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { addBranch, CLASH, cloneOf, diverged, LOST_IMPORT, RESOLVABLE } from "./support/branches";
import { block, CLI, PROJECT, sandbox } from "./support/sandbox";

const read = (name) => fs.readFileSync(join(PROJECT, name), "utf8");
const ACTION = parse(read("action.yml"));
const [WORKFLOW, GITLAB] = [...read("docs/pull-requests.md").matchAll(/```yaml\n([^]*?)```/g)].map(
  ([, text]) => text,
);

/** A bare repository whose main conflicts with each branch in another way. */
function host() {
  const work = diverged({
    "a.js": RESOLVABLE,
    "b.js": CLASH.slice(0, 2),
    "c.js": LOST_IMPORT.slice(0, 2),
  });
  for (const name of ["feature/$(x)", "dependabot/npm/a", "forked"])
    work.git("branch", name, "topic");
  addBranch(work, "clash", { "b.js": CLASH[2] });
  addBranch(work, "broken", { "c.js": LOST_IMPORT[2] });
  addBranch(work, "marked", { "d.js": block() });
  return cloneOf(work, "--bare");
}

function runnerWith(program, text) {
  const runner = sandbox();
  fs.writeFileSync(runner.path(program), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  runner.env.PATH = runner.root + delimiter + runner.env.PATH;
  for (const name of Object.keys(runner.env))
    if (/^GIT_(?:AUTHOR|COMMITTER)/.test(name)) delete runner.env[name];
  return runner;
}

/** Runs the Action's last step as a runner would. The first one only builds. */
function runAction(server, event, gh = "exit 1") {
  const runner = runnerWith("gh", `echo "$GH_TOKEN $*" >>asked\n${gh}`);
  runner.write({ event: JSON.stringify(event), summary: "" });
  const { env, run } = ACTION.runs.steps.at(-1);
  const inputs = { token: "secret", skip: ACTION.inputs.skip.default };
  const filled = JSON.stringify(env).replace(/\$\{\{ inputs\.(\w+) }}/g, (_, name) => inputs[name]);
  const done = runner.run("bash", ["-eo", "pipefail", "-c", run], {
    env: {
      ...JSON.parse(filled),
      GITHUB_ACTION_PATH: PROJECT,
      GITHUB_SERVER_URL: `file://${join(server.root, "..")}`,
      GITHUB_REPOSITORY: "work",
      GITHUB_REF: "refs/heads/main",
      GITHUB_EVENT_PATH: runner.path("event"),
      GITHUB_STEP_SUMMARY: runner.path("summary"),
      RUNNER_TEMP: runner.root,
    },
  });
  return { ...done, summary: runner.read("summary"), runner };
}

test("on a pull request, checks the branch and its merge", () => {
  const server = host();
  const check = (branch) => {
    const sha = server.git("rev-parse", branch);
    // A fork's commits are in the repository under this name alone.
    server.git("update-ref", "refs/pull/7/head", sha);
    server.git("branch", "-D", branch);
    return runAction(server, { pull_request: { number: 7, base: { ref: "main" }, head: { sha } } });
  };
  expect(check("topic")).toMatchObject({ status: 0, summary: expect.stringContaining("- `a.js`") });
  expect(check("broken")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error file=c\.js,line=9,.*broken-merge/),
  });
  expect(check("marked")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error file=d\.js,line=1,.*conflict-marker/),
    summary: expect.stringContaining("conflict-marker"),
  });
});

test("on a push, updates the pull requests of the same repository", () => {
  const server = host();
  const open = ["topic", "feature/$(x)", "dependabot/npm/a", "forked", "clash", "deleted"].map(
    (name) => ({
      headRefName: name,
      isCrossRepository: name === "forked",
    }),
  );
  const { status, stdout, summary, runner } = runAction(
    server,
    {},
    `echo '${JSON.stringify(open)}'`,
  );
  expect(status).toBe(0);
  expect(runner.read("asked")).toMatch(/^secret pr list .*--base=main --state=open/);
  expect(
    server.git("branch", "--format=%(refname:short) %(authorname)", "--contains", "main"),
  ).toBe("feature/$(x) github-actions[bot]\nmain Test\ntopic github-actions[bot]");
  expect(stdout).toMatch(/^::warning title=mergeward::clash: left.*b\.js/m);
  expect(summary).toContain("`git mergeward review --commit ");
});

test("says which permission is missing", () => {
  expect(runAction(sandbox(), {})).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^::error .*pull-requests: read/),
  });
});

const hasActionlint = (process.env.PATH ?? "")
  .split(delimiter)
  .some((folder) => fs.existsSync(join(folder, "actionlint")));

test.skipIf(!hasActionlint)("actionlint accepts the manual's workflow with this Action", () => {
  const box = sandbox().write({
    "action/action.yml": read("action.yml"),
    ".github/workflows/mergeward.yml": WORKFLOW.replaceAll("YOUR-ORG/mergeward@COMMIT", "./action"),
  });
  box.git("init", "-q");
  expect(box.run("actionlint")).toMatchObject({ status: 0, output: "" });
});

test("the commands of the GitLab recipe work", () => {
  const server = host();
  const jobs = parse(GITLAB);
  const { env } = runnerWith("npx", `shift; exec node '${CLI}' "$@"`);
  const runJob = (name, branch) =>
    sandbox(cloneOf(server, "--single-branch", "-b", branch).root, env).run(
      "sh",
      ["-ec", [...jobs[".mergeward"].before_script.slice(1), ...jobs[name].script].join("\n")],
      {
        env: {
          CI_MERGE_REQUEST_TARGET_BRANCH_NAME: "main",
          CI_DEFAULT_BRANCH: "main",
          GITLAB_USER_EMAIL: "a@example.com",
        },
      },
    ).status;
  expect([runJob("mergeward-check", "topic"), runJob("mergeward-check", "broken")]).toEqual([0, 1]);
  expect(runJob("mergeward-update", "main")).toBe(0);
  expect(server.git("branch", "--format=%(refname:short)", "--contains", "main")).toBe(
    "feature/$(x)\nmain",
  );
});
