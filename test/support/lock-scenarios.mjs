// Made-up packages, and two branches of a project that uses them.
const published = (name, version, fields) => ({ name, version, ...fields });
const late = (name, version, fields) => published(name, version, { ...fields, late: true });

export const PACKAGES = [
  published("axe", "1.0.0"),
  late("axe", "2.0.0"),
  published("@shed/hoe", "1.0.0", { dependencies: { axe: "^1.0.0", grip: "^1.0.0" } }),
  published("grip", "1.0.0"),
  late("grip", "2.0.0"),
  published("saw", "1.0.0", { dependencies: { blade: "^1.0.0" } }),
  late("saw", "1.2.0", { dependencies: { blade: "^1.0.0", guard: "^1.0.0" } }),
  late("saw", "1.4.0", { dependencies: { blade: "^1.4.0" } }),
  published("blade", "1.0.0"),
  late("blade", "1.4.0"),
  published("guard", "1.0.0"),
  published("drill", "1.0.0"),
  published("bit", "1.0.0", { peerDependencies: { drill: "^1.0.0" } }),
  published("kit", "1.0.0", { dependencies: { bit: "^1.0.0" }, peerDependencies: { drill: "*" } }),
  published("chuck", "1.0.0", { peerDependencies: { drill: "*" } }),
  published("rake", "1.0.0", { dependencies: { tine: "^1.0.0" } }),
  published("fork", "1.0.0", { dependencies: { tine: "^1.0.0" } }),
  published("tine", "1.0.0"),
  published("lamp", "1.0.0", { dependencies: { wick: "^1.0.0" } }),
  published("torch", "1.0.0", {
    dependencies: { wick: "^1.0.0", grip: "^2.0.0" },
    optionalDependencies: { lens: "^1.0.0" },
  }),
  published("wick", "1.0.0"),
  published("lens", "1.0.0", { os: ["aix", "sunos"] }),
  late("drill", "1.5.0"),
  late("drill", "2.0.0"),
  late("chuck", "1.3.0", { peerDependencies: { drill: "*" } }),
  late("kit", "1.3.0", { dependencies: { bit: "^1.0.0" }, peerDependencies: { drill: "*" } }),
  published("rack", "1.0.0", { peerDependencies: { chuck: "*" } }),
  late("rack", "1.3.0", { peerDependencies: { chuck: "*" } }),
  ...["1.0.0", "1.3.0"].map((version) =>
    published("vice", version, {
      peerDependencies: { wick: "*" },
      peerDependenciesMeta: { wick: { optional: true } },
    }),
  ),
  published("nail", "1.2.5"),
  late("nail", "1.2.6"),
  late("nail", "1.2.8"),
  published("hammer", "1.0.0", { dependencies: { nail: "^1.2.0" } }),
  published("hammer", "1.0.1", { dependencies: { nail: "^1.2.1" } }),
  published("hammer", "1.0.2", { dependencies: { nail: "1.2.5" } }),
  // Yarn patches a package of this name by itself.
  published("resolve", "1.0.0"),
];

/** Workspaces, nested versions, peers, and an upgrade of what the other side's new package needs. */
export const BUSY_MERGE = {
  base: {
    ".": {
      dependencies: { axe: "^1.0.0", drill: "^1.0.0", rake: "^1.0.0", saw: "^1.0.0" },
      devDependencies: { lamp: "^1.0.0" },
    },
    "packages/bench": { dependencies: { drill: "^1.0.0" } },
  },
  ours: {
    ".": {
      dependencies: { axe: "^2.0.0", drill: "^1.0.0", saw: "^1.2.0" },
      devDependencies: { lamp: "^1.0.0", resolve: "^1.0.0" },
    },
    "packages/bench": { dependencies: { drill: "^1.0.0", torch: "^1.0.0" } },
  },
  theirs: {
    ".": {
      dependencies: {
        "@shed/hoe": "^1.0.0",
        axe: "^1.0.0",
        drill: "^1.0.0",
        rake: "^1.0.0",
        saw: "^1.4.0",
      },
      devDependencies: { lamp: "^1.0.0" },
    },
    "packages/bench": { dependencies: { drill: "^1.0.0", kit: "^1.0.0" } },
    "packages/shelf": { dependencies: { bench: "workspace:^1.0.0", old: "npm:blade@1.0.0" } },
  },
};

const declaring = (dependencies) => ({
  ".": { dependencies, scripts: { preinstall: "touch ran", postinstall: "touch ran" } },
  "packages/bench": { dependencies: { saw: "1.0.0" } },
});

/** The two ranges of `saw` share no version, and theirs locks a peer that ours upgrades. */
export const UNMERGEABLE = {
  base: declaring({ drill: "^1.0.0", saw: "1.0.0" }),
  ours: declaring({ axe: "^1.0.0", drill: "^2.0.0", saw: "1.2.0" }),
  theirs: declaring({ chuck: "^1.0.0", drill: "^1.0.0", saw: "1.4.0" }),
};

const pinning = (dependencies, more) => ({ ".": { dependencies, ...more } });
const PLUGINS = { chuck: "1.0.0", drill: "1.0.0", kit: "1.0.0", rack: "1.0.0", vice: "1.0.0" };

/** Ours upgrades a host and adds an optional peer. Theirs upgrades their plugins, and a plugin's own. */
export const HOST_AND_PLUGINS = {
  base: pinning(PLUGINS),
  ours: pinning({ ...PLUGINS, drill: "1.5.0", wick: "1.0.0" }),
  theirs: pinning({ ...PLUGINS, chuck: "1.3.0", kit: "1.3.0", rack: "1.3.0", vice: "1.3.0" }),
};

const resolving = (nail) => pinning({ hammer: "1.0.0" }, { resolutions: { nail } });

export const RESOLUTION_RAISED = {
  base: resolving("^1.2.5"),
  ours: resolving("^1.2.6"),
  theirs: resolving("^1.2.8"),
};

/** Theirs upgrades `nail` wherever it is needed. Ours upgrades what needs it, to this version. */
export const indirectUpgrade = (hammer) => ({
  base: pinning({ hammer: "1.0.0" }),
  ours: pinning({ hammer, axe: "1.0.0" }),
  theirs: pinning({ hammer: "1.0.0", blade: "1.0.0" }),
});
