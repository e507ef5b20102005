declare module "diff3" {
  /** Items are compared with `===`. `o` is the base. */
  export default function diff3Merge<T>(
    a: readonly T[],
    o: readonly T[],
    b: readonly T[],
  ): ({ ok: T[] } | { conflict: { a: T[]; o: T[]; b: T[] } })[];
}
