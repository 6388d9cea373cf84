"""`help()` is enough to use the package. The examples themselves run as doctests."""

import builtins
import collections.abc
import inspect
import re
import typing

import pytest

import arrangement as ar
import arrangement.typing
import viz
import viz.aliases

PUBLIC = {f"{p.__name__}.{name}": getattr(p, name) for p in (ar, viz) for name in p.__all__}
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}
MEMBERS = {
    f"{name}.{member}": getattr(owner, member)
    for name, owner in CLASSES.items()
    for member in vars(owner)
    if not member.startswith("_")
}
FUNCTIONS = {
    name: value
    for name, value in (PUBLIC | MEMBERS).items()
    if inspect.isroutine(value) and callable(value)
}
PROPERTIES = {name: v for name, v in MEMBERS.items() if "property" in type(v).__name__}

FROM_OTHERS = {"Fraction", "nx", "pd", "Axes", "Figure"}


def section(text, title):
    found = re.search(rf"^{title}:\n((?:(?: {{4}}.*)?\n)+)", text + "\n", re.M)
    return found[1] if found else ""


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_arguments_and_result_with_an_example(name):
    text, signature = inspect.getdoc(FUNCTIONS[name]), inspect.signature(FUNCTIONS[name])
    described = ", ".join(re.findall(r"^ {4}(\w[\w, ]*):", section(text, "Args"), re.M))
    assert set(re.findall(r"\w+", described)) == set(signature.parameters) - {"self"}
    assert bool(section(text, "Returns")) == (signature.return_annotation != "None")
    assert ">>> " in section(text, "Examples")


@pytest.mark.parametrize("name", CLASSES | PROPERTIES)
def test_a_class_or_property_says_what_it_is(name):
    text = inspect.getdoc((CLASSES | PROPERTIES)[name])
    assert text and not text.startswith(name.split(".")[-1] + "(")


@pytest.mark.parametrize("name", FUNCTIONS | PROPERTIES)
def test_the_types_in_a_signature_can_be_imported(name):
    value = (FUNCTIONS | PROPERTIES)[name]
    function = getattr(value, "fget", None) or getattr(value, "func", value)
    annotations = " ".join(function.__annotations__.values())
    homes = ar, ar.typing, viz, viz.aliases, typing, collections.abc, builtins
    for word in set(re.findall(r"(?<![\w.'])[A-Za-z]\w*", annotations)) - FROM_OTHERS - {"ar"}:
        assert any(hasattr(home, word) for home in homes), word
