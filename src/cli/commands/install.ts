import { defineCommand } from "../command";

export const installCommand = defineCommand({
  usage: "install",
  summary: "Set up the merge driver and the hooks in this repository",
  examples: [
    ["install", "Set up this clone; no tracked file changes"],
    ["install --shared", "Also write .gitattributes, for the team"],
    ["install --global", "Set up the driver for every repository"],
    ["install --dry-run", "Show what would change"],
  ],
  options: (parser) =>
    parser.options({
      shared: {
        type: "boolean",
        describe: "Also write the tracked files: .gitattributes, and husky's hooks",
      },
      global: {
        type: "boolean",
        conflicts: "shared",
        describe: "Set up the driver for all your repositories, without hooks",
      },
      "dry-run": { type: "boolean", describe: "Show the changes, and make none" },
    }),
  async run({ shared = false, global = false, dryRun = false }) {
    if (global) {
      const { installGlobally } = await import("../../setup/global");
      await installGlobally(process.cwd(), dryRun);
      return 0;
    }
    const { install } = await import("../../setup/install");
    await install({ cwd: process.cwd(), shared, dryRun });
    return 0;
  },
});
