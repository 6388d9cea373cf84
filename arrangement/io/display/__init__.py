"""Results for people.

Each result is described once, as plain data (`description`, and the `of_` modules that
`catalogue` lists). `plain_text` lays that out for the terminal and the repr, and `notebook_html`
for a notebook.
"""
