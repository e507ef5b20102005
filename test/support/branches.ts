import { steps } from "./installed";
import { repository, sandbox } from "./sandbox";

export const keys = (...names) => `use({\n${names.map((name) => `  ${name}: 1,\n`).join("")}});\n`;

/** Each is a file's versions in the base, on main and on the branch. */
export const RESOLVABLE = [keys("a"), keys("a", "b"), keys("a", "c")];
export const CLASH = ["f(1);\n", "f(2);\n", "f(3);\n"];
export const LOST_IMPORT = [
  `import a from "a";\n${steps}`,
  steps,
  `import a from "a";\n${steps}a();\n`,
];

/** main and topic, from the three versions of each file. A version that is left out is unchanged. */
export function diverged(files, box = repository()) {
  const version = (index) =>
    Object.fromEntries(
      Object.entries(files).flatMap(([name, all]) =>
        all[index] === undefined ? [] : [[name, all[index]]],
      ),
    );
  return box.diverge({ base: version(0), ours: version(1), theirs: version(2) });
}

/** A branch that leaves main's parent with one commit. */
export function addBranch(box, name, files) {
  box.git("checkout", "-q", "-b", name, "main^");
  box.commit(files);
  box.git("checkout", "-q", "main");
}

export function cloneOf(box, ...flags) {
  const clone = sandbox(undefined, box.env);
  clone.git("clone", "-q", ...flags, `file://${box.root}`, ".");
  return clone;
}

/** The name and time of every file, to show that a command wrote nothing. */
export const filesIn = (box) => box.run("find", [".", "-type", "f", "-printf", "%p %T@\n"]).stdout;

/** The JSON report of a command, and its exit code. */
export function reportOf(box, ...args) {
  const { status, stdout, stderr } = box.mergeward([...args, "--format", "json"]);
  if (stdout === "") throw new Error(stderr);
  return { exit: status, ...JSON.parse(stdout) };
}
