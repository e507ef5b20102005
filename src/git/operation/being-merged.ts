/**
 * `git merge` gives the programs that it starts a variable for each commit, with the user's name for
 * it. MERGE_HEAD is not written yet when the driver or pre-merge-commit runs.
 */
export function commitsBeingMerged(): { readonly commit: string; readonly label: string }[] {
  return Object.entries(process.env).flatMap(([name, label = ""]) => {
    // Windows may have a variable's name in capitals.
    const commit = /^GITHEAD_([0-9a-f]{40,})$/i.exec(name)?.[1]?.toLowerCase();
    return commit ? [{ commit, label }] : [];
  });
}
