/** A fault that the user can mend. Its message names the file, the cause and the remedy. */
export class Failure extends Error {
  override readonly name = "Failure";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
