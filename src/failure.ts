/** A fault that the user can mend. Its message names the file, the cause and the remedy. */
export class Failure extends Error {
  override readonly name = "Failure";

  /** Each bundle has a copy of this class, and one may load another. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const isOfAnyBundle = this === Failure && value instanceof Error && value.name === "Failure";
    return isOfAnyBundle || super[Symbol.hasInstance](value);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
