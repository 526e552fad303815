"""The examples in the README and the docs run, and their links lead somewhere."""

import doctest
import re
import shlex

import pytest

from mtp_core.cli import main
from tests.reference import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("[!.]*.md"))]


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def pages_with(language):
    chosen = [page for page in PAGES if blocks(page.read_text(encoding="utf-8"), language)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty folder, but for the problem file that the docs show."""
    monkeypatch.chdir(tmp_path)
    formats = (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    (tmp_path / "problem.json").write_text(blocks(formats, "json")[0], encoding="utf-8")


@pages_with("pycon")
def test_python_examples_print_what_they_show(page):
    source = "\n".join(blocks(page.read_text(encoding="utf-8"), "pycon"))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(source, {}, page.name, None, 0))
    assert result.attempted
    assert not result.failed


@pages_with("console")
def test_commands_print_what_they_show(page, capsys):
    for block in blocks(page.read_text(encoding="utf-8"), "console"):
        for example in block.split("$ mtp ")[1:]:
            command, _, shown = example.partition("\n")
            assert main(shlex.split(command)) == 0
            assert doctest.OutputChecker().check_output(
                shown, "".join(capsys.readouterr()), doctest.ELLIPSIS
            ), command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
