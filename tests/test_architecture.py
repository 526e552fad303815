import ast
import subprocess
import sys

import pytest

import mtp_core
from tests.reference import ROOT

LAYERS = [
    *("cli", "ui", "teaching", "figures", "files", "analysis", "solver", "problems", "schemes"),
    *("checks", "printing", "limits", "words", "errors"),
]
ONLY_IN = {"streamlit": "ui", "highspy": "solver"}
MODULES = sorted(
    path for path in (ROOT / "mtp_core").rglob("[!.]*.py") if path != ROOT / "mtp_core/__init__.py"
)
PAGES = [ROOT / "app.py", *sorted((ROOT / "pages").glob("[!.]*.py"))]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_run_down_the_layers_only():
    faults = []
    for path in MODULES:
        layer = path.relative_to(ROOT / "mtp_core").parts[0].removesuffix(".py")
        for package, *rest in imported(path):
            below = [*LAYERS[LAYERS.index(layer) :], "__version__"]
            if ONLY_IN.get(package, layer) != layer or (package == "mtp_core" and rest[0] not in below):
                faults.append(f"{path.relative_to(ROOT)} imports {'.'.join([package, *rest])}")
    assert not faults


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_is_short_and_holds_no_mathematics(page):
    assert len(page.read_text(encoding="utf-8").splitlines()) < 100
    assert not {"numpy", "scipy", "networkx"} & {name[0] for name in imported(page)}


def test_the_library_loads_no_app_packages():
    heavy = {"streamlit", "plotly", "pandas", "scipy", "xarray", "networkx", "openpyxl"}
    code = f"import sys, mtp_core.cli; print(*{heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == ""


def test_the_public_names_are_the_documented_ones():
    reference = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("[!.]*.md"))
    assert [name for name in mtp_core.__all__ if f"`{name}" not in reference] == []
