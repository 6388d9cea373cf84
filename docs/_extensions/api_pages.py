"""Write a page for every public name, fit autodoc to the docstrings, and link names to their pages.

Napoleon is not used, because it takes what precedes a colon for a type, as in "Shape (n, 2): ...".
"""

import ast
import inspect
import re
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

import arrangement
import arrangement.typing
import viz
import viz.aliases

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (arrangement, viz, arrangement.typing, viz.aliases)
    for name in module.__all__
}
FULL_NAMES = {full_name.rpartition(".")[2]: full_name for full_name in PUBLIC}
CLASSES = {  # without the aliases of other packages' classes, such as `Name` for `Hashable`
    name: value
    for name, value in PUBLIC.items()
    if inspect.isclass(value) and name.endswith(f".{value.__name__}")
}
FUNCTIONS = {
    name: value for name, value in PUBLIC.items() if name.count(".") == 1 and name not in CLASSES
}

# The index's headings. A name goes under the longest of these prefixes that its module has.
TOPICS = {
    "arrangement.io.read": "Profiles",
    "arrangement.profile": "Profiles",
    "arrangement.regions": "Regions",
    "arrangement.weights": "Weights",
    "arrangement.analysis": "Measures",
    "arrangement.analysis.orders": "Optimal orders",
    "arrangement.io.read.pairwise": "Optimal orders",
    "arrangement.analysis.theorems": "Theorems",
    "arrangement.analysis.census": "Theorems",
    "arrangement.analysis.paths": "Paths",
    "arrangement.io": "Output",
    "viz": "Figures and pages",
    "arrangement.geometry": "Arrangements of lines",
    "arrangement.errors": "Errors",
    "": "Other names",
}
INTRODUCTION = """\
Each page here is made from a docstring, so ``help()`` shows the same text.
:doc:`/python` has the rules that they share.

"""

SECTION_TITLE = re.compile(r"^(Args|Attributes|Returns|Raises|References|Examples):$", re.M)
LIST_SECTION = re.compile(r"^(?:Args|Attributes|Raises):\n(?: {4}.*\n)+", re.M)
LIST_ENTRY = re.compile(r"^ {4}(\w[\w, ]*): ", re.M)
MENTION = re.compile(r"(?P<package>ar\.|arrangement\.|viz\.)?(?P<name>[\w.]+)(?P<call>\(.*\))?")


def write_pages(app: Sphinx) -> None:
    """Write api/: a page for each function and class, one for each topic, and their index."""
    pages = {page_of(name): object_page(name) for name in FUNCTIONS | CLASSES}
    topics = []
    for topic in dict.fromkeys(TOPICS.values()):
        names = [name for name in FUNCTIONS | CLASSES if topic_of(name) == topic]
        if names:
            topics.append(topic.lower().replace(" ", "-"))
            pages[topics[-1]] = heading(topic) + listing(names)
    pages["types"] = heading("Types in signatures") + aliases(arrangement.typing, viz.aliases)
    pages["index"] = heading("Functions and classes") + INTRODUCTION
    pages["index"] += directive("toctree", [*topics, "types"], ":maxdepth: 2", ":includehidden:")

    folder = app.srcdir / "api"
    shutil.rmtree(folder, ignore_errors=True)  # a name that is gone must not keep its page
    folder.mkdir()
    for page, text in pages.items():
        (folder / f"{page}.rst").write_text(text, "utf-8")


def page_of(name: str) -> str:
    """Name an object's page. On macOS and Windows, `Census` and `census` would be one file."""
    return f"{name}-class" if name in CLASSES else name


def topic_of(name: str) -> str:
    return TOPICS[max(filter(PUBLIC[name].__module__.startswith, TOPICS), key=len)]


def heading(title: str) -> str:
    return f"{title}\n{'=' * len(title)}\n\n"


def directive(kind: str, lines: Iterable[str], *options: str, argument: str = "") -> str:
    return "\n   ".join([f".. {kind}:: {argument}", *options, "", *lines]) + "\n\n"


def object_page(name: str) -> str:
    kind = "autoclass" if name in CLASSES else "autofunction"
    return heading(name.removeprefix("arrangement.")) + directive(kind, [], argument=name)


def listing(names: list[str]) -> str:
    """List names with their docstrings' first sentences, and put their pages in the menu."""
    summaries = directive("autosummary", (f"~{name}" for name in names), ":nosignatures:")
    return summaries + directive("toctree", map(page_of, names), ":hidden:")


def format_docstring(
    app: Sphinx, kind: str, name: str, value: Any, options: Any, lines: list[str]
) -> None:
    """Rewrite a docstring's sections as a field list."""
    text = "\n".join(lines).replace("|", r"\|") + "\n"
    text = LIST_SECTION.sub(lambda section: LIST_ENTRY.sub(bullet, section[0]), text)
    text = SECTION_TITLE.sub(r":\1:", text)
    lines[:] = [*text.splitlines(), ""]
    if name in CLASSES:
        lines += [*relatives(value), ""]
    elif kind == "property":
        getter = getattr(value, "fget", None) or value.func
        lines += [f":rtype: {getter.__annotations__['return']}", ""]


def bullet(entry: re.Match[str]) -> str:
    """Start a list item at column 8, where an entry's further lines are."""
    mark = "``" if entry[1].endswith("Error") else "**"
    return f"    *   {mark}{entry[1]}{mark}: "


def relatives(result: type) -> Iterator[str]:
    """Yield the fields that name a class's public base, and the functions that return it."""
    for name, base in CLASSES.items():
        if base in result.__bases__:
            yield f":Subclass of: :class:`~{name}`"
    makers = [
        f":func:`~{name}`"
        for name, function in FUNCTIONS.items()
        if result.__name__ in re.findall(r"\w+", function.__annotations__["return"])
    ]
    if makers:
        yield ":Returned by: " + ", ".join(makers)


def format_signature(
    app: Sphinx, kind: str, name: str, value: Any, options: Any, signature: str, result: str
) -> tuple[str, str | None] | None:
    """Give a signature its annotations as they are written."""
    if not signature:
        return None
    if name in CLASSES and value is not arrangement.Slice:
        return "", None  # users do not call the other constructors
    written = inspect.signature(value)
    arguments = [argument for argument in written.parameters.values() if argument.name != "self"]
    text = str(written.replace(parameters=arguments, return_annotation=written.empty))
    unquoted = re.sub(r": (['\"])(.*?)\1", r": \2", text)
    return unquoted, None if kind == "class" else written.return_annotation


def skip_tuple_field(
    app: Sphinx, kind: str, name: str, value: Any, skip: bool, options: Any
) -> bool | None:
    """Leave out a named tuple's "Alias for field number 0". Its docstring has the fields."""
    return True if type(value).__name__ == "_tuplegetter" else None


def aliases(*modules: ModuleType) -> str:
    """List the modules' type aliases, each with the text and the docstring of its definition."""
    text = ""
    for module in (module.__name__ for module in modules):
        for name, definition, docstring in sorted(alias_definitions(module.partition(".")[0])):
            if f"{module}.{name}" in PUBLIC:
                options = [f":module: {module}"]
                if definition != "Any":  # Sphinx 8 would warn that several aliases define it
                    options.append(f":canonical: {definition}")
                text += directive("py:type", docstring.splitlines(), *options, argument=name)
    return text


def alias_definitions(package: str) -> Iterator[tuple[str, str, str]]:
    """Yield the name, value and docstring of each assignment at the top level of a package."""
    for file in (Path(__file__).parents[2] / package).rglob("*.py"):
        statements = ast.parse(file.read_text("utf-8")).body
        for statement, following in zip(statements, [*statements[1:], None]):
            match statement, following:
                case ast.Assign([ast.Name(name)], value), ast.Expr(ast.Constant(str(docstring))):
                    yield name, ast.unparse(value), docstring
                case ast.Assign([ast.Name(name)], value), _:
                    yield name, ast.unparse(value), ""


def mentioned(text: str, in_docstring: bool) -> str | None:
    """Return the full name of the public object that a piece of inline code stands for, if any."""
    found = MENTION.fullmatch(text)
    if not found:
        return None
    name, dot, member = found["name"].partition(".")
    full_name = FULL_NAMES.get(name)
    if not full_name:
        return None
    # A bare word such as `matrix` or `verify` may be an option's value, or a subcommand.
    is_bare_word = text.isalpha() and text.islower()
    if is_bare_word and not (in_docstring and full_name.startswith("arrangement")):
        return None
    return full_name + dot + member


def link_names(app: Sphinx, page: nodes.document) -> None:
    """Link the public names in inline code, and the types in signatures, to their pages."""
    for reference in page.findall(addnodes.pending_xref):
        if reference.get("refdomain") == "py":
            target = reference["reftarget"]
            reference["reftarget"] = FULL_NAMES.get(target.rpartition(".")[2], target)
    # A page's own arguments and attributes are in bold, and may share a function's name.
    own_names = {name for bold in page.findall(nodes.strong) for name in bold.astext().split(", ")}
    in_docstring = app.env.docname.startswith("api/")
    for code in list(page.findall(nodes.literal)):
        target = mentioned(code.astext(), in_docstring)
        if target and isinstance(code.parent, nodes.paragraph) and code.astext() not in own_names:
            link = addnodes.pending_xref(refdomain="py", reftype="obj", reftarget=target)
            code.replace_self(link)
            link += code


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx.ext.autosummary")
    app.config.autosummary_generate = False
    app.config.autodoc_typehints = "none"  # autodoc would expand the aliases, many to `Any`
    app.connect("builder-inited", write_pages)
    app.connect("autodoc-process-docstring", format_docstring)
    app.connect("autodoc-process-signature", format_signature)
    app.connect("autodoc-skip-member", skip_tuple_field)
    app.connect("doctree-read", link_names)
