version: "2"

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - revive
    - unconvert
    - unparam
  settings:
    # The table of imports in docs/architecture.md. Any package may import scenarios/source.
    depguard:
      rules:
        charm-stays-in-tui:
          files: ["!**/tui/**"]
          deny:
            - pkg: github.com/charmbracelet
              desc: only tui knows the terminal
        no-screen:
          files:
            - "**/tui/internal/blame/**"
            - "**/tui/internal/compare/**"
            - "**/tui/internal/cost/**"
            - "**/tui/internal/document/**"
            - "**/tui/internal/driver/**"
            - "**/tui/internal/kept/**"
            - "**/tui/internal/wholefile/**"
            - "**/tui/internal/why/**"
          list-mode: lax
          deny:
            - pkg: github.com/charmbracelet
              desc: the driver and its documents know no screen
            - pkg: github.com/muesli
              desc: the driver and its documents know no screen
            - pkg: github.com/Qtui/qtui/tui
              desc: the driver and its documents know no screen
          allow:
            - github.com/Qtui/qtui/tui/internal/compare
            - github.com/Qtui/qtui/tui/internal/cost
            - github.com/Qtui/qtui/tui/internal/document
            - github.com/Qtui/qtui/tui/internal/driver
            - github.com/Qtui/qtui/tui/internal/wholefile
            - github.com/Qtui/qtui/tui/internal/why
            - github.com/Qtui/qtui/tui/internal/blame
        mdp:
          list-mode: lax
          files: ["**/mdp/**"]
          deny: &ours
            - pkg: github.com/Qtui/qtui
              desc: see the table of imports in docs/architecture.md
          allow:
            - github.com/Qtui/qtui/mdp
            - github.com/Qtui/qtui/scenarios/source
        circuits:
          list-mode: lax
          files: ["**/circuits/*.go", "**/circuits/internal/**"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/circuits$
            - github.com/Qtui/qtui/circuits/internal
            - github.com/Qtui/qtui/scenarios/source
        qmdp:
          list-mode: lax
          files: ["**/circuits/qmdp/**"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/circuits$
            - github.com/Qtui/qtui/circuits/qmdp
            - github.com/Qtui/qtui/mdp
            - github.com/Qtui/qtui/scenarios/source
        qasm:
          list-mode: lax
          files: ["**/circuits/qasm/**"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/circuits$
            - github.com/Qtui/qtui/circuits/internal
            - github.com/Qtui/qtui/circuits/qasm
            - github.com/Qtui/qtui/scenarios/source
        sim:
          list-mode: lax
          files: ["**/sim/*.go", "**/sim/internal/**"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/circuits$
            - github.com/Qtui/qtui/sim$
            - github.com/Qtui/qtui/sim/internal
            - github.com/Qtui/qtui/scenarios/source
        debug:
          list-mode: lax
          files: ["**/sim/debug/**", "!$test"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/circuits$
            - github.com/Qtui/qtui/sim
            - github.com/Qtui/qtui/scenarios/source
        algo:
          list-mode: lax
          files: ["**/algo/**"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/algo
            - github.com/Qtui/qtui/circuits
            - github.com/Qtui/qtui/mdp
            - github.com/Qtui/qtui/sim
            - github.com/Qtui/qtui/scenarios/source
        scenarios:
          list-mode: lax
          files: ["**/scenarios/*.go", "**/scenarios/internal/**"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/algo
            - github.com/Qtui/qtui/mdp
            - github.com/Qtui/qtui/scenarios
        source:
          list-mode: lax
          files: ["**/scenarios/source/**"]
          deny: *ours
          allow:
            - github.com/Qtui/qtui/scenarios/source

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
