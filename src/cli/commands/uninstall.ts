import { defineCommand } from "../command";

export const uninstallCommand = defineCommand({
  usage: "uninstall",
  summary: "Put back everything that install changed",
  examples: [
    ["uninstall", "Remove the driver, the hooks and the runtime"],
    ["uninstall --dry-run", "Show what would change"],
  ],
  options: (parser) =>
    parser.options({
      shared: {
        type: "boolean",
        describe: "Also remove the lines in tracked files that another clone wrote",
      },
      "dry-run": { type: "boolean", describe: "Show the changes, and make none" },
    }),
  async run({ shared = false, dryRun = false }) {
    const { uninstall } = await import("../../setup/uninstall");
    await uninstall({ cwd: process.cwd(), shared, dryRun });
    return 0;
  },
});
