import base64
import contextlib
import zlib

import numpy as np
import pytest

from mtp_core import InputError, InputWarning, Margin, Problem, load
from mtp_core.files import link
from mtp_core.files.json_file import json_problem
from mtp_core.files.load import read
from mtp_core.problems.index import Index

# Files and links like these are in people's hands. They must keep their meaning, so never update them.
FILE_1 = """{"format": "mtp-problem", "version": 1, "title": "Two mills",
 "indices": [{"name": "mill", "labels": ["Süd", "007"]}, {"name": "i2", "labels": ["1", "2"]}],
 "cost": [[4, 0.1], [-5e-7, null]],
 "constraints": [{"sum_over": [2], "relation": "<=", "values": [40, 35.5]},
                 {"sum_over": [1], "values": [30, 25]}],
 "maximize": true, "integer": false}"""
LINK_1 = (
    "1.eJwVyzsKw0AQA9CrBNWyGa-9uLFPEXfDFIFswDBJwB9yuXS5WGY76SEpls_78lzdd_DYzsLHzfdCVVQEFdff9w5C"
    "ZIRZ9DWBqaaB0nZscmlk5Ot0D1NNRkxzHAdhn9tcl9oFVuuFKcTsD5acIfI"
)
MEANING = Problem(
    [[4, 0.1], [-5e-7, None]],
    [Margin([2], [40, 35.5], "<="), Margin([1], [30, 25])],
    indices=[Index("mill", ["Süd", "007"]), Index("i2", ["1", "2"])],
    maximize=True,
    title="Two mills",
)


def packed(data):
    return "1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_version_1_file_keeps_its_meaning(encoding):
    assert read([("problem.json", FILE_1.encode(encoding))]).problem == MEANING


def test_a_version_1_link_keeps_its_meaning():
    assert link.decode(LINK_1) == MEANING


def test_load_takes_paths_in_any_form_and_warns_of_typos(tmp_path):
    path = tmp_path / "problem.json"
    path.write_bytes(FILE_1.encode())
    assert load(path) == load(str(path)) == load([path]) == MEANING
    path.write_bytes(FILE_1.replace("maximize", "maximise").encode())
    with pytest.warns(InputWarning, match="Did you mean “maximize”"):
        load(path)
    with pytest.raises(InputError, match=r"Cannot read .*absent\.csv"):
        load(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FILE_1.replace('"version": 1', '"version": 2'), "version 2"),
        (FILE_1.replace("0.1]", "0.1"), "line 4, column .*not valid JSON"),
        (FILE_1[:-1], "the end of the file"),
        (FILE_1.replace('"integer"', '"maximize"'), "“maximize” is given twice"),
        (FILE_1.replace("0.1", "9" * 5000), "thousands of digits"),
        ("[" * 100_000, "nests its lists"),
    ],
    ids=range(6),
)
def test_bad_json_gets_a_message(text, message):
    with pytest.raises(InputError, match=f"problem.json.*{message}"):
        read([("problem.json", text.encode())])


def test_a_cut_or_changed_link_never_gives_other_numbers():
    for i in range(len(LINK_1)):
        with pytest.raises(InputError):
            link.decode(LINK_1[:i])
        with contextlib.suppress(InputError):
            assert link.decode(LINK_1[:i] + "A" + LINK_1[i + 1 :]) == MEANING


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2" + LINK_1[1:], "version 2"),
        (packed(b" " * 2_000_000), "expands"),
        (packed(b"[" * 100_000), "damaged"),
        (packed(b"[1,2,3,4,5,6]"), "damaged"),
        (packed(b'["",false,false,[["a",100000],["b",100000]],[1],[]]'), "10,000,000,000 cells"),
    ],
    ids=range(5),
)
def test_a_bad_link_gets_a_message(text, message):
    with pytest.raises(InputError, match=message):
        link.decode(text)


@pytest.mark.parametrize("size", [2000, 1_000_000])
def test_a_large_problem_has_no_link(size):
    assert link.encode(Problem(np.random.default_rng(0).random(size), [Margin([1], 1)])) is None


@pytest.mark.parametrize(("cost", "maximize"), [("1e400", "false"), ("-1e400", "true"), ("9" * 400, "false")])
def test_a_cost_too_large_for_a_float_does_not_forbid_its_cell(cost, maximize):
    text = '{"cost": [1, %s], "maximize": %s, "constraints": [{"sum_over": [1], "values": 5}]}'
    with pytest.raises(InputError, match=r"beyond the limit"):
        json_problem("large.json", text % (cost, maximize), 10, [])
    assert json_problem("word.json", text % ("Infinity", "false"), 10, []).to_dict()["cost"] == [1, None]
    packed = zlib.compress(f'["",{maximize},false,[["i",2]],[1,{cost}],[[[1],"=",[5]]]]'.encode())
    with pytest.raises(InputError, match=r"damaged|beyond the limit"):
        link.decode(f"1.{base64.urlsafe_b64encode(packed).decode()}")
