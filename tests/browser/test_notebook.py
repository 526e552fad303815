"""The notebook runs, and its outputs work together on one page, offline."""

from html import escape

import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.reference import ROOT

pytestmark = pytest.mark.slow

# As Jupyter does: each output is added to the living page, and then its scripts run.
ADD = "html => document.body.append(document.createRange().createContextualFragment(html))"


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    notebook = nbformat.read(ROOT / "docs/paper.ipynb", as_version=4)
    nbformat.validate(notebook)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(ROOT))
        patch.setenv("IPYTHONDIR", str(tmp_path_factory.mktemp("ipython")))
        NotebookClient(notebook, timeout=120).execute()
    return [output.data for cell in notebook.cells for output in cell.get("outputs", [])]


def test_the_notebook_goes_from_theorem_1_to_figure_1(outputs):
    text = "\n".join(output["text/plain"] for output in outputs)
    assert "infeasible" in text.lower()
    assert all(f"Theorem {n} →" in text for n in (2, 3, 4, 5))
    assert all(f"4A{n}: " in outputs[-1]["text/html"] for n in range(1, 9))


def test_its_pictures_do_not_disturb_each_other(page, outputs):
    page.context.set_offline(True)
    for output in outputs:
        page.evaluate(ADD, output.get("text/html") or f"<pre>{escape(output['text/plain'])}</pre>")
    expect(page.locator(".mtp-figure > svg")).to_have_count(5)
    first, second = page.locator(".mtp-player").all()
    before = second.locator(".now h3").inner_text()
    first.get_by_role("button", name="Forward").click()
    expect(first.locator(".now h3")).to_contain_text("Theorem 2")
    expect(second.locator(".now h3")).to_have_text(before)
    second.get_by_role("button", name="Forward").click()
    expect(second.locator(".now h3")).to_contain_text("Theorem 4")
    expect(first.locator(".now h3")).to_contain_text("Theorem 2")
