import { defineCommand } from "../command";

export const uninstallCommand = defineCommand({
  usage: "uninstall",
  summary: "Put back everything that install changed",
  examples: [
    ["uninstall", "Remove mergeward from this repository"],
    ["uninstall --global", "Remove the install for all repositories"],
    ["uninstall --dry-run", "Show what would change"],
  ],
  options: (parser) =>
    parser.options({
      shared: {
        type: "boolean",
        describe: "Also remove the lines in tracked files that another clone wrote",
      },
      global: { type: "boolean", conflicts: "shared", describe: "Undo install --global" },
      "dry-run": { type: "boolean", describe: "Show the changes, and make none" },
    }),
  async run({ shared = false, global = false, dryRun = false }) {
    if (global) {
      const { uninstallGlobally } = await import("../../setup/global");
      await uninstallGlobally(process.cwd(), dryRun);
      return 0;
    }
    const { uninstall } = await import("../../setup/uninstall");
    await uninstall({ cwd: process.cwd(), shared, dryRun });
    return 0;
  },
});
