/** Finds the place of a global install. */
import { dirname, isAbsolute, join } from "node:path";
import { gitHome, personalAttributesFile } from "../git/attributes/attribute-sources";
import { configValue, readConfig } from "../git/config";
import { isWithin } from "../system/paths";
import { readRecord } from "./runtime/record";
import { checkGitVersion, type UserSite } from "./site";

/** Says where the runtime is, so that it is found again whatever XDG_DATA_HOME is then. */
export const RUNTIME_KEY = "mergeward.runtime";

export async function findUserSite(cwd: string): Promise<UserSite> {
  await checkGitVersion(cwd);
  const config = (await readConfig(cwd)).filter(({ scope }) => /^(?:system|global)$/.test(scope));
  const named = configValue(config, RUNTIME_KEY);
  // A config that was copied from another machine names a folder that is not here.
  const runtime = named && readRecord(named) ? named : join(dataFolder(), "mergeward");
  return {
    scope: "global",
    root: cwd,
    runtime,
    record: readRecord(runtime),
    attributesFile: await personalAttributesFile(cwd, "outside any repository"),
    configFile: process.env.GIT_CONFIG_GLOBAL || join(gitHome(), ".gitconfig"),
    isConfigured: named !== undefined,
  };
}

function dataFolder(): string {
  const { XDG_DATA_HOME = "", LOCALAPPDATA } = process.env;
  if (isAbsolute(XDG_DATA_HOME)) return XDG_DATA_HOME;
  return (process.platform === "win32" && LOCALAPPDATA) || join(gitHome(), ".local/share");
}

/** The files and folders that a global install may have to create, each before those that hold it. */
export function creatablePlaces({ runtime, attributesFile, configFile }: UserSite): string[] {
  const above = (path: string): string[] => {
    const folder = dirname(path);
    return isWithin(folder, gitHome()) || folder === path ? [] : [folder, ...above(folder)];
  };
  const places = new Set([configFile, attributesFile, ...above(attributesFile), ...above(runtime)]);
  return [...places].sort((a, b) => b.length - a.length);
}
