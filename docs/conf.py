"""Sphinx's settings. `sphinx-build -W docs build/site` builds the site, with no network."""

import sys
from pathlib import Path

import arrangement

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "rank-arrangement"
release = arrangement.__version__
extensions = ["myst_nb", "api_pages", "readme_pages"]
smartquotes = False  # it would turn the -- of a flag into a dash

myst_heading_anchors = 3
nb_execution_mode = "off"  # the tests check the outputs that the tutorial has stored

default_role = "literal"
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
maximum_signature_line_length = 80
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_show_copyright = False
html_copy_source = False
