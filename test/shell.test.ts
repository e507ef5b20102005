import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installed } from "./support/installed";
import { PROJECT } from "./support/sandbox";

/**
 * What is POSIX, or passes shellcheck, and still goes wrong in macOS's /bin/sh, which is bash 3.2,
 * or with its tools. Each has the reason, a pattern, and an example.
 */
const TRAPS = [
  [
    "after `command exec`, the `exit` of a sourced file never returns",
    /\bcommand\s+exec\b/,
    "command exec 8<>pipe",
  ],
  [
    "`command` does not keep an error of `.` or `eval` from ending the shell",
    /\bcommand\s+(?:\.|eval)\s/,
    "command . ./file || :",
  ],
  [
    "a pattern of `case` ends the `$(` around it",
    /\$\((?:[^()]|\([^()]*\))*?\bcase\s[^()]*?\sin\s+[^\s(]/,
    "x=$(f; case $1 in a) g ;; esac)",
  ],
  [
    "quotes and brackets count in a here-document within `$(`",
    /\$\([^()\n]*<<(?!<)/,
    "x=$(cat <<END\nit's\nEND\n)",
  ],
  ["with no arguments, `${@}` is unset to `set -u`", /\$\{[@*]\}/, 'f "${@}"'],
  ["`echo` prints its flags", /\becho\s+-[neE]+\b/, "echo -n a"],
  [
    "BSD's tools lack this flag, or read it in another way",
    /\b(?:sed\s+-[a-zA-Z]*[irz]\b|grep\s+-[a-zA-Z]*P|xargs\s+-[a-zA-Z0]*[rd]\b|readlink\s+-f|stat\s+-c|(?:cp|mv|ln)\s+-[a-z]*T|head\s+-n\s*-\d)/,
    "sed -i s/a/b/ file",
  ],
];

function trapsIn(script) {
  const code = script.replace(/^\s*#.*$/gm, "");
  return TRAPS.filter(([, pattern]) => pattern.test(code)).map(([reason]) => reason);
}

/** A variable that is set for one call of a function stays set afterwards. */
function leakingAssignments(scripts) {
  const code = scripts.join("\n");
  const functions = [...code.matchAll(/^\s*(\w+)\(\)/gm)].map(([, name]) => name);
  const call = String.raw`(?:^|[;&|]) *\w+=(?:"[^"\n]*"|'[^'\n]*'|[^\s;&|"'(])* +(?:${functions.join("|")})(?=[\s;]|$)`;
  return code.match(new RegExp(call, "gm")) ?? [];
}

test.each(TRAPS)("the check sees that %s", (reason, _, example) => {
  expect(trapsIn(example)).toEqual([reason]);
});

test("the check sees a variable that is set for one call of a function", () => {
  expect(leakingAssignments(["f() { :; }\nA=1 f x\nB=1 g\nC=1 f=2"])).toEqual(["A=1 f"]);
});

test("no sh file, and no sh that install writes, has what macOS gets wrong", () => {
  const box = installed();
  const written = [".git/hooks", ".git/mergeward/hooks", ".git/mergeward/join"]
    .flatMap((folder) => fs.readdirSync(box.path(folder)).map((name) => `${folder}/${name}`))
    .filter((name) => !name.endsWith(".sample"));
  const scripts = {
    ...Object.fromEntries(written.map((name) => [name, box.read(name)])),
    "install.sh": fs.readFileSync(join(PROJECT, "install.sh"), "utf8"),
    config: box.git("config", "--local", "--list"),
  };
  expect(Object.keys(scripts)).toContain(".git/mergeward/hooks/driver-node.sh");
  const found = Object.entries(scripts).flatMap(([name, script]) =>
    trapsIn(script).map((reason) => `${name}: ${reason}`),
  );
  expect([...found, ...leakingAssignments(Object.values(scripts))]).toEqual([]);
});
