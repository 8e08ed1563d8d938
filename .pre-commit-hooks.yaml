- id: tyto
  name: tyto
  description: Check the project's Python types
  # A hook in Python would set VIRTUAL_ENV to its own environment, and so hide the project's packages.
  language: node
  entry: tyto check
  # A change or a deletion can break files that are not part of the commit.
  pass_filenames: false
  always_run: true
