/** The three versions of anything that is being merged: a file, a line, a node, a line end. */
export interface Sides<T> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

export type Side = "ours" | "theirs";

export function mapSides<T, U>(
  sides: Sides<T>,
  map: (value: T, name: keyof Sides<T>) => U,
): Sides<U> {
  return {
    base: map(sides.base, "base"),
    ours: map(sides.ours, "ours"),
    theirs: map(sides.theirs, "theirs"),
  };
}

export function listSides<T>(sides: Sides<T>): [T, T, T] {
  return [sides.base, sides.ours, sides.theirs];
}

export function isComplete<T>(sides: Sides<T | undefined>): sides is Sides<T> {
  return listSides(sides).every((value) => value !== undefined);
}

/** The rule of every three-way merge: the side that changed wins; `undefined` if both did, differently. */
export function winner<T>(
  { base, ours, theirs }: Sides<T>,
  same: (a: T, b: T) => boolean = Object.is,
): Side | undefined {
  if (same(theirs, base) || same(ours, theirs)) return "ours";
  return same(ours, base) ? "theirs" : undefined;
}

/** For values of no consequence, such as spacing: where both changed it, ours stands. */
export function preferChanged<T>(sides: Sides<T>): T {
  return sides[winner(sides) ?? "ours"];
}

export const SIDES = ["ours", "theirs"] as const satisfies readonly Side[];

export function otherSide(side: Side): Side {
  return side === "ours" ? "theirs" : "ours";
}
