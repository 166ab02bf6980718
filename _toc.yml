format: jb-book
root: book/index
chapters:
  - file: book/method
  - file: notebooks/primer
  - file: notebooks/diabetes
  - file: notebooks/dengue
  - file: notebooks/hepatitis-a
  - file: notebooks/tuberculosis
  - file: notebooks/seir
  - file: book/lessons
  - file: notebooks/your-model
  - file: book/errata
  - file: book/glossary
  - file: book/cite
  - file: book/references
