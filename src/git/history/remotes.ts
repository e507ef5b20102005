import { linesOf, tryGit } from "../run";

const PATIENCE_MILLISECONDS = 15_000;

/** What the remote's branches were at the last fetch or push. Nothing, if `remote` is a URL. */
export async function trackedTips(cwd: string, remote: string): Promise<string[]> {
  const { stdout } = await tryGit(
    ["for-each-ref", "--format=%(objectname) %(refname)", "refs/remotes/"],
    { cwd },
  );
  return linesOf(stdout).flatMap((line) => {
    const [id = "", ref = ""] = line.split(" ");
    return ref.startsWith(`refs/remotes/${remote}/`) ? [id] : [];
  });
}

/** What the remote says that it has. Nothing, if it does not answer without a password. */
export async function advertisedTips(cwd: string, url: string): Promise<string[]> {
  const options = { cwd, env: { GIT_TERMINAL_PROMPT: "0" }, timeout: PATIENCE_MILLISECONDS };
  const { stdout } = await tryGit(["ls-remote", "--", url], options);
  return linesOf(stdout).map((line) => line.slice(0, line.indexOf("\t")));
}
