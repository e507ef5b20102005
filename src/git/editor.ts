import { hasGit } from "../system/programs";
import { tryGitSync } from "./run";

/** The shell command that Git would edit a file with. */
export function editorCommand(cwd: string): string {
  const configured = hasGit() ? tryGitSync(["var", "GIT_EDITOR"], { cwd }).stdout.toString() : "";
  const { GIT_EDITOR, VISUAL, EDITOR } = process.env;
  return configured.trim() || GIT_EDITOR || VISUAL || EDITOR || "vi";
}
