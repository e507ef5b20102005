/** How the user can call mergeward here, for the commands that messages suggest. */
export function commandName(): string {
  // Set by the sh entry points, which run the copy that `install` keeps under the Git directory.
  if (process.env.MERGEWARD_COMMAND) return process.env.MERGEWARD_COMMAND;
  // npx finds a project's own dependency again, but not what it fetched for one run.
  const script = process.argv[1] ?? "";
  return /node_modules[\\/]\.bin/.test(script) && !script.includes("_npx")
    ? "npx mergeward"
    : "mergeward";
}
