version: "2"
linters:
  default: standard
  enable: [bodyclose, copyloopvar, errorlint, gocognit, gocritic, intrange, misspell, nilerr, nolintlint, revive, thelper, unconvert, unparam, usetesting]
  settings:
    gocognit:
      min-complexity: 30
    thelper:
      test:
        begin: false # the body of a subtest is no helper
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/cesgen/cesgen]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
