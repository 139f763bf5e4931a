version: "2"

linters:
  default: standard
  enable: [bidichk, copyloopvar, durationcheck, errorlint, gocheckcompilerdirectives, gochecknoinits, nilerr, nolintlint, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # These go to a buffer whose Flush is checked, or to standard error.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    generated: strict
    rules:
      # Nothing is lost when what was only read fails to close.
      - linters: [errcheck]
        source: '^\s*defer \w+\.Close\(\)'

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
