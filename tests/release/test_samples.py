"""What release 0.1.0 (commit 39c6739) wrote and offered. The files in ``samples/`` never change."""

import inspect
import json
from pathlib import Path

import pytest

import mtp_core
from mtp_core.cli import main
from mtp_core.files import link
from mtp_core.teaching.exercises.catalogue import Code, exercise
from mtp_core.teaching.lessons.path import LESSONS
from tests.release.problems import PROBLEMS

SAMPLES = Path(__file__).parent / "samples"


def sample(name):
    return json.loads((SAMPLES / name).read_text(encoding="utf-8"))


def key_paths(value, path=""):
    """Every key of a JSON value, with the keys that lead to it."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if isinstance(value, dict):
        return {
            f for key, item in value.items() for f in {f"{path}.{key}", *key_paths(item, f"{path}.{key}")}
        }
    return set()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_saved_problem_opens_whole(name, suffix):
    assert mtp_core.load(SAMPLES / f"{name}{suffix}") == PROBLEMS[name]


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_link_opens_whole(name):
    assert link.decode(sample("links.json")[name]) == PROBLEMS[name]


@pytest.mark.parametrize(("code", "then"), sample("exercises.json").items())
def test_an_exercise_code_keeps_its_meaning(code, then):
    now = exercise(Code.parse(code))
    assert (now.question, list(now.answer)) == (then["question"], then["answer"])
    assert now.check(then["answer"]).right


@pytest.mark.parametrize(("command", "keys"), sample("json-keys.json").items())
def test_a_command_keeps_its_json_keys(command, keys, capsys, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    main([*command.split(), "--json"])
    assert set(keys) <= key_paths(json.loads(capsys.readouterr().out))


@pytest.mark.parametrize(("name", "then"), sample("library.json").items())
def test_a_public_name_keeps_its_arguments(name, then):
    now = inspect.signature(getattr(mtp_core, name)).parameters.values()
    assert [[argument.name, argument.kind.name] for argument in now if argument.name in dict(then)] == then
    assert all(new.default is not new.empty for new in now if new.name not in dict(then))


def test_lessons_keep_their_keys():
    assert set(sample("names.json")["lessons"]) <= set(LESSONS)


@pytest.mark.parametrize("s", ["2", "3", "4", "5"])
def test_atlas_names_keep_their_schemes(s, capsys):
    main(["census", s, "--json"])
    now = {entry["name"]: entry["sets"] for entry in json.loads(capsys.readouterr().out)}
    assert now == sample("names.json")["atlas"][s]
