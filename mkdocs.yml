site_name: windlang
site_description: One language for wind-turbine engineering
use_directory_urls: false
hooks: [docs/site_hooks.py]
extra_css: [site.css]
exclude_docs: |
  *.py
  __pycache__/

theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from another site

markdown_extensions:
  - codehilite: {guess_lang: false, noclasses: true}

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Home: README.md
      - tutorial.md
      - from-propid.md
      - from-iecwind.md
      - from-crunch.md
      - glossary.md
  - The language:
      - language.md
      - units.md
      - plots.md
  - Rotors and winds:
      - rotors.md
      - Blade-element momentum theory: bem.md
      - winds.md
  - Data:
      - data-files.md
      - Time series and fatigue: time-series.md
      - analyses.md
  - Loads:
      - simulation.md
      - simulation-small-turbines.md
      - simulation-theory.md
      - openfast.md
  - Ways to run it:
      - command-line.md
      - repl.md
      - editor.md
      - notebook.md
      - From Python: embedding.md
  - Reference:
      - Index: reference/README.md
      - reference/language.md
      - reference/rotors.md
      - reference/winds.md
      - reference/series.md
      - reference/simulation.md
  - Evidence:
      - validation.md
      - differences.md
      - speed.md
  - Development:
      - CONTRIBUTING.md
      - architecture.md
