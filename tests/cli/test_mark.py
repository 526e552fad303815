import json

from mtp_core.cli import main
from tests.teaching.homework.test_marking import WEEK, done


def test_a_folder_is_marked_whatever_else_it_holds(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in/late").mkdir(parents=True)
    (tmp_path / "in/bo.json").write_text(
        done("Bo", [1]).with_answer(2, ["x"]).to_text().replace('"x"', '"y"')
    )
    (tmp_path / "in/late/ann.json").write_text(done("../Ann").to_text())
    (tmp_path / "in/cut.json").write_text(done("Cy").to_text()[:90])

    assert main(["mark", "in", "gone.json", "--output", "marks.csv", "--worked", "papers"]) == 0
    out, errors = capsys.readouterr()
    assert out.splitlines()[1:] == [" 3 of 3  1 1 1  ../Ann", " 1 of 3  - 1 0  Bo"]
    assert "cut.json. It is damaged" in errors and "gone.json. It cannot be read" in errors
    assert "bo.json. Its name or answers were changed" in errors
    assert "Bo,1,3,33.3,,1,0," in (tmp_path / "marks.csv").read_text()
    assert sorted(path.name for path in (tmp_path / "papers").iterdir()) == ["001-Ann.html", "002-Bo.html"]

    assert main(["mark", "in", "--json", "--homework", f"http://127.0.0.1/Practice?homework={WEEK}"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert [row["exercises"] for row in result["marks"]] == [[True] * 3, [None, True, False]]
    assert len(result["not_marked"]) == 1
    assert main(["mark", "in/cut.json"]) == 2
    assert main(["mark", "in", "--output", "marks.txt"]) == 2
