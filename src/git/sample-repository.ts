import { spawnSync } from "node:child_process";
import { gitFailure } from "./run";

export interface SampleRepository {
  /** An environment in which Git sees this repository, and none of the user's config. */
  readonly env: NodeJS.ProcessEnv;
  /** It holds the file, and no ref leads to it: so it is new to a push. */
  readonly commit: string;
}

/** Makes a repository in which one file is staged, as the resolution of a conflict. */
export function sampleRepository(folder: string, path: string, content: string): SampleRepository {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CONFIG_GLOBAL: "/dev/null",
  };
  const git = (args: readonly string[], input = ""): string => {
    const options = { cwd: folder, env, input, encoding: "utf8" } as const;
    const { status, stdout, stderr } = spawnSync("git", args, options);
    if (status !== 0) throw gitFailure(args, { status: status ?? 255, stderr });
    return stdout.trim();
  };
  git(["init", "--quiet", "--template="]);
  const blob = git(["hash-object", "-w", "--stdin"], content);
  const stages = [2, 3, 0].map((stage) => `100644 ${blob} ${stage}\t${path}\n`);
  git(["update-index", "--index-info"], stages.join(""));
  const identity = ["-c", "user.name=mergeward", "-c", "user.email=mergeward@invalid"];
  return { env, commit: git([...identity, "commit-tree", "-m", "Sample", git(["write-tree"])]) };
}
