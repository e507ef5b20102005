/** Small runnable programs, and edits to them that each leave a mark in what the program logs. */
import fc from "fast-check";

/** A function's `steps` run in order. `uses` and `calls` name the constant and function that a step needs. */
function baseProgram() {
  const step = (mark, more = {}) => ({ mark, ...more });
  return {
    top: [
      { constant: "c0", value: "v0" },
      { constant: "c1", value: "v1" },
      {
        function: "f0",
        order: 0,
        parameters: ["p"],
        steps: [step("s0", { uses: "p" }), step("s1")],
      },
      { function: "f1", order: 1, parameters: [], steps: [step("s2", { uses: "c0" }), step("s3")] },
      { table: [step("k0"), step("k1", { calls: "f0" })] },
      step("t0", { calls: "f0" }),
      step("t1", { calls: "f1" }),
    ],
  };
}

const functionsOf = ({ top }) => top.filter((item) => item.function);
const blocksOf = (program) => [program.top, ...functionsOf(program).map(({ steps }) => steps)];
const tableOf = ({ top }) => top.find((item) => item.table).table;
const stepsOf = (program) =>
  [...blocksOf(program).flat(), ...tableOf(program)].filter(({ mark }) => mark);
const namesOf = ({ top }, kind) => top.flatMap((item) => item[kind] ?? []);
const pick = (items, number) => items[number % items.length];

function replaceName(program, name, fresh) {
  for (const item of [...program.top, ...stepsOf(program)]) {
    for (const field of ["constant", "function", "uses", "calls"])
      if (item[field] === name) item[field] = fresh;
  }
}

/** Each takes the program, two numbers to choose with, and a word that nobody else has. */
const EDITS = {
  addStep(program, a, b, word) {
    const block = pick(blocksOf(program), a);
    block.splice(b % (block.length + 1), 0, { mark: word });
  },
  addUse(program, a, b, word) {
    const block = pick(blocksOf(program), a);
    block.splice(b % (block.length + 1), 0, {
      mark: word,
      uses: pick(namesOf(program, "constant"), a + b),
    });
  },
  addCall(program, a, b, word) {
    const call = { mark: word, calls: pick(namesOf(program, "function"), a) };
    program.top.splice(b % (program.top.length + 1), 0, call);
  },
  addKey(program, a, b, word) {
    const calls = a % 2 ? pick(namesOf(program, "function"), b) : undefined;
    tableOf(program).splice(b % 3, 0, { mark: word, calls });
  },
  addConstant(program, a, b, word) {
    program.top.splice(a % 5, 0, { constant: word, value: `${word}v` });
    pick(stepsOf(program), b).uses = word;
  },
  useIn(program, a, b) {
    pick(stepsOf(program), a).uses = pick(namesOf(program, "constant"), b);
  },
  changeValue(program, a, _, word) {
    pick(
      program.top.filter((item) => item.constant),
      a,
    ).value += `+${word}`;
  },
  removeConstant(program, a) {
    const name = pick(namesOf(program, "constant"), a);
    if (namesOf(program, "constant").length === 1) return;
    program.top = program.top.filter(({ constant }) => constant !== name);
    replaceName(program, name, undefined);
  },
  rename(program, a, _, word) {
    replaceName(
      program,
      pick([...namesOf(program, "constant"), ...namesOf(program, "function")], a),
      word,
    );
  },
  removeStep(program, a, b) {
    const block = pick(blocksOf(program), a);
    if (block[b % block.length]?.mark) block.splice(b % block.length, 1);
  },
  moveStep(program, a, b) {
    const [from, to] = [pick(functionsOf(program), a).steps, pick(functionsOf(program), b).steps];
    to.push(...from.splice(0, 1));
  },
  moveDown(program, a) {
    program.top.splice((a % 4) + 1, 0, ...program.top.splice(a % 4, 1));
  },
  returnFromLast(program, a) {
    const last = pick(functionsOf(program), a).steps.at(-1);
    if (last) last.returns = true;
  },
  wrapStep(program, a, b) {
    const step = pick(pick(functionsOf(program), a).steps, b);
    if (step) step.isWrapped = true;
  },
  makeArrow(program, a) {
    pick(functionsOf(program), a).isArrow = true;
  },
  prependParameter(program, a, _, word) {
    pick(functionsOf(program), a).parameters.unshift(word);
  },
  shadow(program, a, b, word) {
    pick(functionsOf(program), a).local = {
      name: pick(namesOf(program, "constant"), b),
      value: word,
    };
  },
};

const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(11), fc.nat(11));
export const edits = fc.array(edit, { minLength: 1, maxLength: 2 });

/** The mark after which each function is called once. */
export const RUN_ALL = "all";

/** The text of the base, or of a side that made these edits. */
export function programAfter(list, side = "") {
  const program = baseProgram();
  list.forEach(([name, a, b], index) => EDITS[name](program, a, b, `${side}${index}`));
  const callOf = (callee) => {
    const { parameters } = functionsOf(program).find((item) => item.function === callee);
    return `${callee}(${parameters.map((name) => `"for-${name}"`).join(", ")})`;
  };
  const expression = ({ mark, uses, calls }) =>
    `log(${[`"${mark}"`, uses, calls && callOf(calls)].filter(Boolean).join(", ")})`;
  const statement = (step) => {
    const text = `${step.returns ? "return " : ""}${expression(step)};`;
    return step.isWrapped ? ["if (log) {", `  ${text}`, "}"] : [text];
  };
  const lines = program.top.flatMap((item) => {
    if (item.constant) return `const ${item.constant} = "${item.value}";`;
    if (item.table)
      return [
        "const table = {",
        ...item.table.map((key) => `  ${key.mark}: ${expression(key)},`),
        "};",
      ];
    if (!item.function) return statement(item);
    const { function: name, parameters, local, steps, isArrow } = item;
    const body = [
      local ? `const ${local.name} = "${local.value}";` : [],
      steps.flatMap(statement),
    ].flat();
    const head = isArrow
      ? `const ${name} = (${parameters.join(", ")}) => {`
      : `function ${name}(${parameters.join(", ")}) {`;
    return [head, ...body.map((line) => `  ${line}`), isArrow ? "};" : "}"];
  });
  // Every function runs at least once, whatever the edits did to its other calls.
  const calls = functionsOf(program)
    .toSorted((a, b) => a.order - b.order)
    .map((item) => `${callOf(item.function)};`);
  return `${[...lines, "", "// Run all.", `log("${RUN_ALL}");`, ...calls].join("\n")}\n`;
}
