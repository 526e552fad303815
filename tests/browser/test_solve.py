from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

from mtp_core import Margin, Problem, solve
from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import choose, enter, go_to, linked_problem, visit
from tests.reference import flat_solve

DRAWN = "plots => plots.map(plot => plot.data.find(trace => trace.zmax !== undefined)?.z)"


def test_pick_a_four_index_scheme_solve_it_and_change_the_slice(page, server):
    visit(page, server, problem=EXAMPLES["classical"].problem)
    enter(page, "Sets summed over", "12 13 24")
    expect(page.get_by_text("entry 4A2 of the atlas")).to_be_in_viewport()
    expect(page.locator(".mtp-verdict").last).to_be_in_viewport(ratio=1)
    go_to(page, "Solve")
    problem = linked_problem(page)
    assert str(problem.scheme) == "12 13 24"
    expect(page.locator(".mtp-answer b")).to_have_text(f"L = {flat_solve(problem)[1]:,.0f}")
    expect(page.locator(".js-plotly-plot")).to_have_count(4)
    choose(page, "i3", "2")
    choose(page, "i4", "All, summed")
    expect(page.locator(".js-plotly-plot")).to_have_count(1)
    [drawn] = page.locator(".js-plotly-plot").evaluate_all(DRAWN)
    assert np.allclose(np.nan_to_num(np.array(drawn, dtype=float)), solve(problem).x[:, :, 1].sum(axis=2))


def test_an_unbalanced_problem_is_marked_and_repaired_in_one_click(page, server):
    visit(page, server, "Solve", Problem([[3, 1], [1, 4]], [Margin([2], [5, 5]), Margin([1], [4, 4])]))
    expect(page.locator(".mtp-answer")).to_contain_text("Infeasible")
    expect(page.locator(".fault")).to_have_count(4)
    page.get_by_role("button", name="Allow a").first.click()
    expect(page.locator(".mtp-answer b")).to_have_text("L = 8")


def test_theorems_can_be_tried(page, server):
    visit(page, server, "Theorems", EXAMPLES["classical"].problem)
    expect(page.get_by_text("Every pair agrees")).to_be_visible()
    enter(page, "from", "1")
    expect(page.get_by_text("Broken: 1 of 1 pair")).to_be_visible()
    for theorem in ("Theorem 6", "Theorem 7", "Theorem 8"):
        page.get_by_role("tab", name=theorem).click()
        expect(page.get_by_text(f"{theorem} holds")).to_be_visible()
    assert linked_problem(page) == EXAMPLES["classical"].problem


def test_the_handout_plays_offline(page, server, tmp_path):
    visit(page, server, "Solve", replace(EXAMPLES["all-four"].problem, title="</script><s>x</s>"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Handout").click()
    download.value.save_as(tmp_path / "handout.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "handout.html").as_uri())
    expect(page.locator("h1")).to_have_text("</script><s>x</s>")
    expect(page.locator(".js-plotly-plot .hm").first).to_be_visible()
    expect(page.locator(".model math").first).to_be_visible()
    page.get_by_role("button", name="Forward").click()
    expect(page.locator(".mtp-player h3")).to_contain_text("Theorem 2")
