# No hook names its stages, because old and new versions of the framework spell them differently.
- id: mergeward
  name: mergeward
  description: Find conflict markers and displaced hashbangs in the given files.
  entry: mergeward scan --
  language: node
  require_serial: true

- id: mergeward-staged
  name: mergeward (staged changes)
  description: Judge the commit as mergeward's own hook does. It ignores the list of files.
  entry: mergeward hook pre-commit
  language: node
  pass_filenames: false
  always_run: true

- id: mergeward-push
  name: mergeward (pushed commits)
  description: Judge the commits that the remote lacks. For the pre-push stage.
  entry: mergeward hook pre-push
  language: node
  pass_filenames: false
  always_run: true
