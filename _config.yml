title: Five epidemic models, rechecked
author: The epiaudit developers
copyright: "2026"

only_build_toc_files: true  # and docs/, which the book may link to but does not list
exclude_patterns: [".*", "**/.*", benchmarks, build, dist, src, tests, venv, "**/*.py"]

execute:
  execute_notebooks: "off"  # `epiaudit build` executes them; plain Jupyter Book uses saved outputs

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath, tasklist]

bibtex_bibfiles: [book/references.bib]

# Give the address, and the repository and Binder buttons appear.
repository:
  url: ""
  branch: main
launch_buttons:
  binderhub_url: https://mybinder.org
  notebook_interface: jupyterlab

html:
  extra_footer: Text under CC BY 4.0, code under the MIT licence. Not peer reviewed.

latex:
  use_jupyterbook_latex: false  # `epiaudit build --pdf` prints the HTML

sphinx:
  extra_extensions: [epiaudit.publish.extension]
  config:
    language: en
    html_context: {default_mode: auto}
    myst_heading_anchors: 4
    suppress_warnings: [myst.domains, misc.highlighting_failure]  # TOML's lexer refuses Greek keys
    html_show_search_summary: false  # it would fetch pages, which a browser refuses from a file
    bibtex_default_style: plain
    bibtex_reference_style: author_year
