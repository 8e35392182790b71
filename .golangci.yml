version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - unconvert
    - usestdlibvars
  settings:
    errcheck:
      exclude-functions:
        # Progress and usage text: a failed write has nowhere to be reported.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # A test's clean-up runs after its verdict.
      - path: _test\.go
        linters: [errcheck]
        text: \.(Close|Rollback)` is not checked

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
