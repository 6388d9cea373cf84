"""Show the two READMEs as pages of the site, although they lie outside docs/."""

import posixpath
import re

from sphinx.application import Sphinx

READMES = {"index": "../README.md", "examples": "../examples/README.md"}
PAGES = {file: f"{page}.md" for page, file in READMES.items()}

LINK_TARGET = re.compile(r"(?<=\]\()[^)#:]+(?=[#)])")
LISTED_PAGE = re.compile(r"^\| \[(.+?)\]\((.+?)\.\w+\) \|", re.M)


def relinked(text: str, folder: str) -> str:
    """Rewrite the links of a file in `folder` so that they work from docs/."""

    def from_docs(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(folder, link[0])).removeprefix("../docs/")
        return PAGES.get(target, target)

    return LINK_TARGET.sub(from_docs, text)


def menu(readme: str) -> str:
    """Turn the README's table of pages into the site's menu, which ends with the public names."""
    entries = [f"{title} <{page}>" for title, page in LISTED_PAGE.findall(readme)]
    return "\n".join(["", "```{toctree}", ":hidden:", *entries, "api/index", "```"])


def read_page(app: Sphinx, page: str, source: list[str]) -> None:
    if page in READMES:
        file = app.srcdir / READMES[page]
        app.env.note_dependency(file)
        source[0] = file.read_text("utf-8")
    source[0] = relinked(source[0], posixpath.dirname(READMES.get(page, "")))
    if page == "index":
        source[0] += menu(source[0])


def setup(app: Sphinx) -> None:
    app.connect("source-read", read_page)
