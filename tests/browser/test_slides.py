from dataclasses import replace

from mtp_core import Index, draw, generate, solve
from mtp_core.teaching.printed.handout import handout
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.teaching.tableau_method.walkthrough import walkthroughs
from tests.browser.driving import LAPTOP, PHONE

INDICES = [
    Index("Regional distribution centre", [f"Regional distribution centre Amsterdam {n}" for n in "NSW"]),
    Index("Пункт назначения", ["Санкт-Петербург", "Нижний Новгород", "Екатеринбург"]),
    Index("planning period", ["Week of 1 March", "Week of 8 March"]),
]
WORDY = replace(generate("3: 1 2", [3, 3, 2]), indices=INDICES, title="Everything to everywhere, " * 4)
CUT_OFF = """svg => [...svg.querySelectorAll('text')].filter(text => {
    const [box, sheet] = [text.getBoundingClientRect(), svg.getBoundingClientRect()];
    return box.width && (box.left < sheet.left || box.right > sheet.right);
}).map(text => text.textContent)"""


def test_long_names_stay_on_the_slide(page, tmp_path):
    solution = solve(WORDY)
    for what in ("scheme", "plan", "flows"):
        draw(solution, what).save(tmp_path / f"{what}.svg")
    worked = next(iter(walkthroughs(solution.reduction, Start.VOGEL)))
    (tmp_path / "tableau.svg").write_text(worked.slide(1), encoding="utf-8")
    for file in tmp_path.glob("*.svg"):
        page.goto(file.as_uri())
        assert page.locator("svg").evaluate(CUT_OFF) == []
        assert page.locator("svg").bounding_box()["width"] <= LAPTOP["width"]


def test_a_handout_with_long_names_fits_a_phone(page):
    page.set_viewport_size(PHONE)
    page.set_content(handout(solve(WORDY)))
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
