import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { memoryFolder } from "./test/support/memory-folder.mjs";

const temporary = process.env.TMPDIR ?? memoryFolder();
if (temporary) process.env.TMPDIR = temporary;

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/tools/install.mjs", "test/support/shared-folder.mjs"],
    // One more than there are cores, for tests that wait on a terminal or a package manager.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    // No test mocks a module or changes its own process, so a worker can go on to the next file.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
