import pytest

from mtp_core.printing import SPELLED_OUT


@pytest.mark.parametrize(
    ("text", "encoding", "written"),
    [
        ("M₁₂: ≤ 85 → ≥ 3", "cp1252", "M12: <= 85 -> >= 3"),
        ("4n⁴ − 6n² × “Köln”", "cp1252", "4n^4 - 6n² × “Köln”"),
        ("10¹² × “a”…", "ascii", '10^12 x "a"...'),
        ("Łódź ⊆ 北", "cp1252", r"\u0141ód\u017a \N{SUBSET OF OR EQUAL TO} \u5317"),
        ("Москва ≤ 3", "cp1251", "Москва <= 3"),
        ("file\udcff", "utf-8", r"file\udcff"),
    ],
)
def test_what_an_encoding_lacks_is_spelled_out(text, encoding, written):
    assert text.encode(encoding, SPELLED_OUT).decode(encoding) == written
