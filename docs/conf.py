"""`make docs` builds the site from the root of the checkout, so that links work there and here."""

project = "cliquefold"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "docs/index"
include_patterns = [
    "README.md",
    "CONTRIBUTING.md",
    "docs",
    "docs/*.md",
    "results",
    "results/README.md",
]
exclude_patterns = [".*"]
myst_heading_anchors = 3
default_role = "code"
html_theme = "furo"
html_title = "cliquefold"
html_show_copyright = False
