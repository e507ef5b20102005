/** One step. Each is whole or not begun, and leaves a repository that works. */
export interface Change {
  /** Starts with a verb in the imperative: "write .git/hooks/pre-commit". */
  readonly summary: string;
  /** The lines that it writes, for `--dry-run`. */
  readonly lines?: readonly string[];
  apply(): void | Promise<void>;
}

/** What stands between the repository as it is and as it should be. Making one changes nothing. */
export interface Plan {
  readonly changes: readonly Change[];
  /** What the user should know. */
  readonly notes: readonly string[];
  /** What only the user can do. Until then, a part of mergeward is not in force. */
  readonly tasks: readonly string[];
}

/** Steps that are too alike to be told one by one. */
export function toldAsOne(summary: string, changes: readonly Change[]): Change[] {
  const apply = async (): Promise<void> => {
    for (const change of changes) await change.apply();
  };
  const lines = changes.flatMap((change) => change.lines ?? []);
  return changes.length > 0 ? [{ summary, lines, apply }] : [];
}

export function combine(...parts: readonly Partial<Plan>[]): Plan {
  return {
    changes: parts.flatMap(({ changes = [] }) => changes),
    notes: parts.flatMap(({ notes = [] }) => notes),
    tasks: parts.flatMap(({ tasks = [] }) => tasks),
  };
}
