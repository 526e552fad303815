from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
from playwright.sync_api import expect

from mtp_core import Margin, Problem, Scheme, generate, solve
from mtp_core.teaching.examples import EXAMPLES
from tests.browser.driving import PHONE, choose, settle, visit
from tests.reference import flat_solve

DRAWN = "plot => plot.data.find(trace => trace.type === 'heatmap').z"
FOUR = EXAMPLES["four-index"].problem


def downloaded_words(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="SVG").click()
    return " ".join(ElementTree.parse(download.value.path()).getroot().itertext())


def test_the_plan_is_a_trellis_on_one_screen_that_can_be_sliced_and_saved(page, server):
    problem = generate(Scheme.parse("12 13 24"), [3, 4, 2, 2])
    visit(page, server, "Solve", problem)
    expect(page.locator(".mtp-answer b")).to_have_text(f"L = {flat_solve(problem)[1]:,.0f}")
    plot = page.locator(".js-plotly-plot")
    expect(plot).to_be_in_viewport(ratio=1)
    expect(plot.get_by_text("i3: 2")).to_have_count(1)
    page.get_by_role("button", name="Arrange").click()
    choose(page, "i3", "2")
    choose(page, "i4", "All, summed")
    page.keyboard.press("Escape")
    drawn = np.nan_to_num(np.array(plot.evaluate(DRAWN), dtype=float))
    assert np.allclose(drawn, solve(problem).x[:, :, 1].sum(axis=2))
    assert "Shown for i3 = 2. Summed over i4." in downloaded_words(page)


def test_a_sparse_plan_opens_whole_as_flows(page, server):
    problem = generate("12 13 23", [10, 15, 10])
    visit(page, server, "Solve", problem)
    expect(page.locator(".band")).to_have_count(int(np.count_nonzero(solve(problem).x)))


def test_flows_fit_a_phone_and_take_an_order(page, server):
    page.set_viewport_size(PHONE)
    visit(page, server, "Solve", FOUR)
    page.get_by_text("Flows", exact=True).click()
    expect(page.locator(".band")).to_have_count(int(np.count_nonzero(solve(FOUR).x)))
    picture = page.locator(".mtp-flows").bounding_box()
    assert picture["x"] + picture["width"] <= PHONE["width"]
    page.locator(".band").first.focus()
    expect(page.get_by_text("River → Lyon → road → flour: 30")).to_be_visible()
    page.get_by_role("button", name="Order").click()
    page.get_by_role("combobox").press("Backspace")
    settle(page)
    page.locator(".mtp-answer").click()
    expect(page.locator(".band").first).to_have_attribute("aria-label", "River → Lyon → road: 34")
    assert "Summed over product." in downloaded_words(page)


def test_the_proof_works_out_the_cell_that_is_clicked(page, server):
    visit(page, server, "Solve", EXAMPLES["classical"].problem, tab="Proof")
    point = page.locator(".scatterlayer .point").last.bounding_box()
    page.mouse.click(point["x"] + point["width"] / 2, point["y"] + point["height"] / 2, delay=100)
    expect(page.get_by_text("quarry Cliff, site Tunnel")).to_contain_text("The plan sends 15 here.")


def test_an_unbalanced_problem_is_marked_and_repaired_in_one_click(page, server):
    visit(page, server, "Solve", Problem([[3, 1], [1, 4]], [Margin([2], [5, 5]), Margin([1], [4, 4])]))
    expect(page.locator(".mtp-answer")).to_contain_text("Infeasible")
    expect(page.locator(".fault")).to_have_count(4)
    page.get_by_role("button", name="Allow a").first.click()
    expect(page.locator(".mtp-answer span")).to_have_text("total cost L = 8")


def test_the_handout_plays_offline(page, server, tmp_path):
    visit(page, server, "Solve", replace(EXAMPLES["all-four"].problem, title="</script><s>x</s>"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Handout").click()
    download.value.save_as(tmp_path / "handout.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "handout.html").as_uri())
    expect(page.locator("h1")).to_have_text("</script><s>x</s>")
    expect(page.get_by_role("img", name="Heatmaps: amount")).to_contain_text("Quay")
    expect(page.locator(".steps figure").last).to_contain_text("optimal", ignore_case=True)
    expect(page.locator(".model math").first).to_be_visible()
    page.get_by_role("button", name="Forward").click()
    expect(page.locator(".now h3")).to_contain_text("Theorem 2")
