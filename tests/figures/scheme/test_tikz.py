import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest

from mtp_core import Index, Margin, Problem, Scheme, census
from mtp_core.figures.palette import set_colour
from mtp_core.figures.scheme.geometry import draw
from mtp_core.figures.scheme.tikz import matrix_tikz, plate_tikz, scheme_tikz, tex
from mtp_core.teaching.examples import EXAMPLES
from tests.reference import program

FOUR = EXAMPLES["four-index"].problem
pytestmark = pytest.mark.slow


def printed(source, folder):
    """The words in the PDF that pdfLaTeX makes of this source."""
    (folder / "main.tex").write_text(source, encoding="utf-8")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-1500:]
    text = subprocess.check_output([program("pdftotext"), "main.pdf", "-"], cwd=folder, encoding="utf-8")
    assert text.count("\f") == 1
    return " ".join(text.split())


def test_a_scheme_compiles_with_its_names_its_legend_and_every_set(tmp_path):
    source = scheme_tikz(FOUR)
    text = printed(source, tmp_path)
    assert all(index.name in text for index in FOUR.indices)
    assert "added up over mill and town" in text
    assert source.count("-- cycle") == sum(len(shape.heads) for shape in draw(FOUR.outline).shapes) == 8
    page = subprocess.check_output([program("pdftoppm"), "-r", "60", "main.pdf"], cwd=tmp_path)
    pixels = np.frombuffer(page.split(b"\n", 3)[3], np.uint8).reshape(-1, 3).astype(int)
    for j in range(4):
        assert (np.abs(pixels - list(bytes.fromhex(set_colour(j)[1:]))).max(axis=1) < 12).sum() > 40


def test_a_crowded_scheme_of_six_indices_is_a_matrix_with_a_bead_for_each_member(tmp_path):
    scheme = Scheme.symmetric(6, 2)
    for source in (plate_tikz([scheme]), matrix_tikz(scheme)):
        assert (source.count(r"\fill[mtpset"), source.count(r"\fill[black")) == (15 * 2, 15 * 4)
        assert printed(source, tmp_path).count("i") == 6


def test_a_plate_and_a_scheme_go_into_somebodys_document(tmp_path):
    entries = census(4)
    (tmp_path / "plate.tex").write_text(plate_tikz([e.scheme for e in entries], [e.name for e in entries]))
    (tmp_path / "none.tex").write_text(scheme_tikz(Problem(3, [Margin([], 2, "<=")])), encoding="utf-8")
    text = printed(
        r"\documentclass{article}\usepackage{tikz,lmodern}\begin{document}"
        r"Before\par\input{plate}\par\input{none} After\end{document}",
        tmp_path,
    )
    assert sorted(re.findall(r"4[AT]\d", text)) == sorted(entry.name for entry in entries)
    assert "After" in text


def test_words_stay_words_and_every_letter_compiles(tmp_path):
    names = [r"\input{x} 5% a_b", '$x^2$ & #1 ~ <"y"> -- ]', "Łódź Ærø ą 東京", "}\\end{document}\n\x07"]
    odd = replace(FOUR, indices=[Index(name, i.labels) for name, i in zip(names, FOUR.indices, strict=True)])
    letters = tex(" ".join(map(chr, [*range(0x400), *range(0x2000, 0x2100)])))
    source = scheme_tikz(odd).replace(
        r"\end{tikzpicture}", rf"\node at (0,9) {{\tiny {letters}}};\end{{tikzpicture}}"
    )
    text = printed(source, tmp_path)
    assert all(words in text for words in (names[0], names[1], "Ærø", "??", r"}\end{document}"))
