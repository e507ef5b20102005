/** Seeded files and edits for the tests that compare the driver with Git. */

/** Numbers from 0 up to a bound, the same for the same seed. */
export function randomFrom(seed: number): (bound: number) => number {
  let state = seed >>> 0;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/**
 * A file is a list of top-level statements, so that every edit leaves it sound. Many are alike,
 * which is where diff algorithms differ.
 */
export function editor(random: (bound: number) => number) {
  let serial = 0;
  const entry = (): string => `  key${serial++}: true,\n`;
  const statement = (): string =>
    [
      () => `step(${serial++});\n`,
      () => `step(${serial++});\n`,
      () => "flush();\n",
      () => "\n",
      () => `if (ready) {\n  flush();\n}\n`,
      () => `function run${serial++}() {\n  flush();\n}\n\n`,
      () => `use({\n${entry()}});\n`,
    ][random(7)]();
  const editOnce = (statements: string[]): string[] => {
    const at = random(statements.length + 1);
    const chosen = statements[at] ?? "";
    const object = statements.findIndex((text) => text.startsWith("use({"));
    return [
      () => statements.toSpliced(at, 0, statement()),
      () => statements.toSpliced(at, 0, statement(), statement()),
      () => statements.toSpliced(at, 1 + random(2)),
      () => statements.toSpliced(at, 1, statement()),
      () => statements.toSpliced(at, 1, chosen.replace("  flush", `  step(${serial++});\n  flush`)),
      () => statements.toSpliced(at, 1).toSpliced(random(statements.length), 0, chosen),
      () =>
        object < 0
          ? statements
          : statements.with(object, statements[object].replace("});", `${entry()}});`)),
    ][random(7)]();
  };
  return {
    file: (length: number): string[] => Array.from({ length }, statement),
    edit: (statements: string[]): string[] =>
      Array.from({ length: 1 + random(3) }).reduce<string[]>(editOnce, statements),
  };
}
