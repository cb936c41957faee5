site_name: colsurf
use_directory_urls: false
theme:
  font: false
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            heading_level: 3
            merge_init_into_class: true
            separate_signature: true
            docstring_options: { warnings: false, returns_multiple_items: false }
nav:
  - index.md
  - Tutorials: [tutorials/slender-column.md, tutorials/sway-column.md, tutorials/core.md, tutorials/building.md, tutorials/study.md]
  - Input: [signs.md, sections.md, materials.md, loads.md, models.md, doubts.md]
  - Results: [queries.md, members.md, response.md, design.md, batch.md, pictures.md, format.md]
  - Basis: [codes.md, method.md, validation.md, speed.md, others.md]
  - api.md
  - developing.md
