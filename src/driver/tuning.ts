/** A change of flags voids the saved bytecode of what is loaded later, which costs a small file more than it gains. */
const LARGE_FILE = 32 * 1024;

/** That of Node.js 26. A later V8 may have dropped a flag, and would print a complaint. */
const NEWEST_V8_TRIED = 14;

/**
 * V8 is tuned for a process that runs for long. In a merge, its optimising compiler takes a third of
 * all work, and many young objects stay in use. This saves a tenth of the time of real merges.
 */
export function tuneForFileOf(bytes: number): void {
  const { bun, v8 } = process.versions;
  if (bytes <= LARGE_FILE || bun || Number.parseInt(v8) > NEWEST_V8_TRIED) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString("--semi-space-growth-factor=16");
}
