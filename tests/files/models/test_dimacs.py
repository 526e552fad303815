import pytest

from mtp_core import InputError
from mtp_core.files.load import read
from tests.reference import flat_solve

FLOW = (
    "c two mills\np min 4 4\nn 1 30\nn 2 20\nn 3 -24\nn 4 -26\n"
    "a 1 3 0 99 4\na 1 4 0 99 6\na 2 3 0 99 5\na 2 4 0 99 3\n"
)


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (FLOW, 24 * 4 + 6 * 6 + 20 * 3),
        (FLOW.replace("1 3 0 99", "1 3 0 20"), 20 * 4 + 10 * 6 + 4 * 5 + 16 * 3),
        (FLOW.replace("2 3 0 99", "2 3 5 -1"), 19 * 4 + 11 * 6 + 5 * 5 + 15 * 3),
        ("p asn 4 4\nn 1\nn 2\na 1 3 4\na 1 4 6\na 2 3 5\na 2 4 3\n", 4 + 3),
    ],
)
def test_a_network_from_sources_to_sinks_is_read(text, optimum):
    problem = read([("net.txt", text.encode())]).problem
    assert problem.sizes == (2, 2)
    assert flat_solve(problem)[1] == pytest.approx(optimum)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a 2 4 0 99 3", "a 3 4 0 99 3", "node 3"),
        ("a 2 4 0 99 3", "a 2 3 0 99 3", "Line 10: the arc from 2 to 3"),
        ("a 2 4 0 99 3", "", "states 4 arcs, but there are 3"),
        ("n 2 20", "n 2 many", "Line 4 must be “n node supply”"),
    ],
)
def test_other_networks_are_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        read([("net.txt", FLOW.replace(old, new).encode())])
