"""Every example in the README and the docs runs, and prints what is shown."""

import doctest
import re
import shlex
import shutil

import pytest

from arrangement.cli.main import main
from tests.cases import ROOT

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(
        ROOT / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns("*.png")
    )
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.slow
@each_page
def test_python_examples(page, scratch):
    assert not blocks(page, "python"), "write examples as pycon, so that they are run"
    source = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed == 0


@pytest.mark.slow
@each_page
def test_command_examples(page, scratch, capsys):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        line, shown = example.split("\n", 1)
        program, *args = shlex.split(line)
        assert (program, main(args)) == ("arrangement", 0), capsys.readouterr().err
        printed = capsys.readouterr().out
        assert not shown or doctest.OutputChecker().check_output(shown, printed, FLAGS), printed


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        target = page.parent / (file or page.name)
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
