import { Failure } from "../../failure";
import { defineCommand } from "../command";

export const installCommand = defineCommand({
  usage: "install",
  summary: "Set up the merge driver and the hooks in this repository",
  examples: [
    ["install", "Set up this clone; no tracked file changes"],
    ["install --shared", "Also write .gitattributes, for the team"],
    ["install --global", "Set up the driver for every repository"],
    ["install --global --hooks", "Also check every repository's commits and pushes"],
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
        describe: "Set up the driver for all your repositories",
      },
      hooks: {
        type: "boolean",
        describe: "With --global: the hooks too, from Git 2.54. --no-hooks takes them out",
      },
      "dry-run": { type: "boolean", describe: "Show the changes, and make none" },
    }),
  async run({ shared = false, global = false, dryRun = false, hooks }) {
    if (global) {
      const { installGlobally } = await import("../../setup/global");
      await installGlobally(process.cwd(), dryRun, hooks);
      return 0;
    }
    if (hooks !== undefined)
      throw new Failure("--hooks goes with --global. A repository's own install always has hooks.");
    const { install } = await import("../../setup/install");
    await install({ cwd: process.cwd(), shared, dryRun });
    return 0;
  },
});
