/** Loaded late: most settings hold no glob. */
const picomatch = (): typeof import("picomatch") => require("picomatch");

/**
 * Makes the test for `ignore`, and for the `files` of an override. It reads globs as .gitignore does: one without a slash
 * matches at any depth, a folder takes in all below it, and a later `!glob` takes files back.
 */
export function ignoreMatcher(globs: readonly string[]): (path: string) => boolean {
  const tests = globs.map((glob) => {
    const ignores = !glob.startsWith("!");
    const pattern = glob.replace(/^!/, "").replace(/\/$/, "");
    const anchored = pattern.includes("/") ? pattern.replace(/^\.?\//, "") : `**/${pattern}`;
    return {
      ignores,
      matches: picomatch()([anchored || "**", `${anchored}/**`], { dot: true, flags: "s" }),
    };
  });
  return (path) => tests.findLast(({ matches }) => matches(path))?.ignores ?? false;
}
