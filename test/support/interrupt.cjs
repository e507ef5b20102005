// Preloaded with --require. It stops the process at the Nth change to the disk, as FAULT says:
// "kill 3" kills it before the third; "full 3" fails the third and all later ones that need space.
const fs = require("node:fs");
const processes = require("node:child_process");

const [kind, position] = process.env.FAULT.split(" ");
let changes = 0;

function watch(owner, name, counts = () => true) {
  const original = owner[name];
  owner[name] = (...args) => {
    if (counts(...args) && ++changes >= Number(position)) {
      if (kind === "kill") process.kill(process.pid, "SIGKILL");
      throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    }
    return original(...args);
  };
}

// The files of the runtime are all written alike, so two of them stand for the rest.
const matters = (...args) => !/mergeward\/(?!dist\/cli\.js|hooks\/merge-driver)./.test(args.at(-1));

for (const name of ["linkSync", "symlinkSync", "renameSync"]) watch(fs, name, matters);
if (kind === "kill") {
  watch(fs, "rmSync");
  // So are the hooks in the config.
  const isLaterHook = (word) => /^hook\.mergeward-(?!pre-commit)/.test(word);
  watch(processes, "spawn", (_, args) => args.includes("--local") && !args.some(isLaterHook));
}
require("node:module").syncBuiltinESMExports();
