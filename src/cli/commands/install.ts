import { defineCommand } from "../command";

export const installCommand = defineCommand({
  usage: "install",
  summary: "Set up the merge driver and the hooks in this repository",
  examples: [
    ["install", "Set up this clone; no tracked file changes"],
    ["install --shared", "Also write .gitattributes, for the team"],
    ["install --dry-run", "Show what would change"],
  ],
  options: (parser) =>
    parser.options({
      shared: {
        type: "boolean",
        describe: "Also write the tracked files: .gitattributes, and husky's hooks",
      },
      "dry-run": { type: "boolean", describe: "Show the changes, and make none" },
    }),
  async run({ shared = false, dryRun = false }) {
    const { install } = await import("../../setup/install");
    await install({ cwd: process.cwd(), shared, dryRun });
    return 0;
  },
});
