/** The sections whose packages a manager installs. */
export const INSTALLED_SECTIONS = ["dependencies", "optionalDependencies", "devDependencies"];

/**
 * Words such as "axe in devDependencies and dependencies" for each package in two sections. Managers
 * keep only one of the two, so that one side's choice would be lost.
 */
export function doubleDeclarations(manifest: Readonly<Record<string, unknown>>): string[] {
  const firstSections = new Map<string, string>();
  return INSTALLED_SECTIONS.flatMap((section) =>
    Object.keys(manifest[section] ?? {}).flatMap((name) => {
      const first = firstSections.get(name);
      if (!first) firstSections.set(name, section);
      return first ? [`${name} in ${section} and ${first}`] : [];
    }),
  );
}
