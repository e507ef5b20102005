/** The keys that a `$ref` such as `#/paths/~1pets` goes through. `undefined` if it leads out of the file. */
export function stepsOfPointer(pointer: string): string[] | undefined {
  if (!pointer.startsWith("#/")) return undefined;
  // Braces, as in `/pets/{id}`, and spaces are often escaped as in a URL.
  const plain = pointer.replace(/%([0-7][\da-f])/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return plain
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}
