/** How the user can call mergeward here, for the commands that messages suggest. */
export function commandName(): string {
  // Set by the sh entry points, which run the copy that `install` keeps under the Git directory.
  if (process.env.MERGEWARD_COMMAND) return process.env.MERGEWARD_COMMAND;
  return /node_modules[\\/]\.bin/.test(process.argv[1] ?? "") ? "npx mergeward" : "mergeward";
}
