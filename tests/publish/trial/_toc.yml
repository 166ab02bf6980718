format: jb-book
root: book/index
chapters:
  - file: notebooks/sis
  - file: book/errata
  - file: book/cite
  - file: book/references
