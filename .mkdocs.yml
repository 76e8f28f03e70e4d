# The manual. scripts/test builds it in build/manual; `.venv/bin/mkdocs serve -f .mkdocs.yml` previews it.
site_name: closurekit
site_dir: build/manual
use_directory_urls: false  # so that the pages also open from the disk

nav:
  - Start here: index.md
  - Tutorials:
      - For an algebraist: tutorial-algebra.md
      - For a combinatorialist: tutorial-combinatorics.md
      - For a data analyst: tutorial-data.md
      - Concept lattices: tutorial-concepts.md
  - Recipes: recipes.md
  - Wildcard rows: rows.md
  - Kinds of input:
      - Algebras: algebra.md
      - Contexts: context.md
      - Itemsets and rules: itemsets.md
      - Complexes and hypergraphs: complex.md
      - Posets: poset.md
      - Formulas: horn.md
      - Closure systems and tables: closure-systems.md
      - Frequencies and weights: weights.md
  - Reference:
      - The command: command.md
      - The library: library.md
      - Tables: tables.md
      - Formats: formats.md
      - Pictures: pictures.md
      - Large runs: large-runs.md
      - Estimates: estimates.md
      - Performance: performance.md
      - Every class and method: reference.md
  - For contributors:
      - Contributing: contributors/contributing.md
      - Architecture: contributors/architecture.md
      - Algorithms: contributors/algorithms.md
      - The sampler: contributors/sampler.md
      - How files are read: contributors/readers.md
      - Stored files and old releases: contributors/stored-files.md
      - The benchmark: contributors/benchmarks.md
      - Results: contributors/results.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the theme's fonts would come from another host
  features: [navigation.sections, navigation.footer]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: null
            extensions: [scripts/fence_examples.py]
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            line_length: 90
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false
