version: "2"
linters:
  default: standard
  enable: [errorlint, forbidigo, lll, misspell, unconvert, unparam]
  settings:
    forbidigo:
      forbid:
        - pattern: '\.Skip(f|Now)?$'
          msg: a test must run everywhere
    lll:
      line-length: 110
      tab-width: 4
