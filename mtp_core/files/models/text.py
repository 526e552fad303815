"""Models in text files: LP, MPS and DIMACS are read, and the files of modelling languages are told apart."""

import re
from itertools import chain
from pathlib import PurePath

from mtp_core.errors import InputError
from mtp_core.files.models.auxiliaries import drop_auxiliaries, drop_subtotals
from mtp_core.files.models.dimacs import read_dimacs
from mtp_core.files.models.legend import read_legend
from mtp_core.files.models.lp import SENSE, read_lp
from mtp_core.files.models.margins import reading_of
from mtp_core.files.models.mps import read_mps
from mtp_core.files.models.names import Names
from mtp_core.files.models.recogniser import recognise
from mtp_core.files.models.sums import plain_sums
from mtp_core.files.reading import Reading
from mtp_core.limits import MAX_CELLS, check_cells

_LOOKED_AT = 65_536
_SIGNS = {
    "mps": r"\A(?:\*.*\n|[ \t]*\n)*+(?:NAME\b.*\n(?s:.{0,2000}?))?^ROWS[ \t]*\n\s*[NELG][ \t]+\S"
    r'|\A\* ".*(?:&\n\* .*)*, scheme ',
    "lp": rf"\A(?:[ \t]*+(?:[\\!].*)?\n)*+[ \t]*(?i:{SENSE}):?\s(?s:.*?)"
    r"^[ \t]*(?i:subject +to|such +that|s\.t\.|st)[ \t]*(?:[\n\\:]|[^\s:]+[:)])"
    rf"|\A(?:\s|//.*|/\*(?s:.*?)\*/)*+(?i:{SENSE}) *:[^;a-zA-Z]*[a-zA-Z][^;]*;[^;]*[<=>][^;]*;"
    rf"|\A(?:[ \t]*+\\.*\n|[ \t]*\n)*+[ \t]*(?i:{SENSE})\s+[^\s:]+:\s+[-+]?[ \d.]*[A-Za-z_]\S*\s+[-+]"
    r'|\A\\ ".*(?:&\n\\ .*)*, scheme ',
    "dimacs": r"\A(?:c.*\n|[ \t]*\n)*+p[ \t]+(?:min|asn)[ \t]+[0-9]+[ \t]+[0-9]{1,12}\s",
    "opl model": r"^[ \t]*dvar[ \t]+(?:float|int|boolean)\b",
    "ampl model": r"^[ \t]*var[ \t]+\w+[ \t]*(?:\{|>=|;)(?s:.*?)^[ \t]*m(?:in|ax)imize\b",
    "ampl data": r"^[ \t]*(?:param\b|set[ \t]+\w)[^;=]{0,2000}:=",
    "gams": r"^[ \t]*(?i:sets?)\s[^;/]{1,300}/[^;]*+;(?s:.*?)^[ \t]*(?i:table|parameters?)\s+\w+\(",
    "opl data": r'^[ \t]*\w+[ \t]*=\s*(?:#\[|\{\s*[<"][^;:]*\}\s*;)|^[ \t]*SheetConnection\b',
}
"""What gives each kind of file away, whatever it is called."""
_ASSIGNED_LIST = re.compile(r"^[ \t]*\w+[ \t]*=\s*[\[{][^;]*[\]}]\s*;", re.MULTILINE)
"""OPL data in a .dat file. Elsewhere it is as likely MATLAB, whose lists are read as lines of numbers."""
_READERS = {"lp": read_lp, "mps": read_mps, "dimacs": read_dimacs}
_SUFFIXES = {".mps": "mps", ".lp": "lp", ".mod": "ampl model"}
_AMPL = (
    "Write the model with its data as an LP file, and open that: glpsol --check -m model.mod -d data.dat "
    "--wlp model.lp. In AMPL, “option auxfiles rc; write mmodel;” writes an MPS file, which opens too."
)
_OPL = "Write the model with its data as an LP file, and open that: oplrun -e model.lp model.mod data.dat."
_REFUSALS = {
    "ampl data": f"is AMPL or GMPL data. It holds no model, so nothing says what its numbers mean. {_AMPL}",
    "opl data": f"is OPL data. It holds no model, so nothing says what its numbers mean. {_OPL}",
    "ampl model": f"is a program in AMPL or GMPL, which cannot be run here. {_AMPL}",
    "opl model": f"is a program in OPL, which cannot be run here. {_OPL}",
    "gams": "is written in GAMS, which cannot be run here. Write the model as an LP file with its solver "
    "CONVERT and the option CplexLP, and open that.",
}


def refusal_of(name: str, text: str) -> str:
    """Why a file in a modelling language is not read, and what to do. Blank for any other file."""
    kind = _kind(name, text)
    return f"{name} {_REFUSALS[kind]}" if kind in _REFUSALS else ""


def is_model(name: str, text: str) -> bool:
    """Whether this is a file for ``read_model``, by its content or else by its suffix."""
    return bool(_kind(name, text))


def read_model(name: str, text: str, max_cells: int = MAX_CELLS) -> Reading:
    """The problem in an LP, MPS or DIMACS file."""
    if refusal := refusal_of(name, text):
        raise InputError(refusal)
    try:
        return _read(_kind(name, text), _plain(text), max_cells)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _plain(text: str) -> str:
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")


def _kind(name: str, text: str) -> str:
    start = _plain(text[:_LOOKED_AT])
    for kind, sign in _SIGNS.items():
        if re.search(sign, start, re.MULTILINE):
            return kind
    suffix = PurePath(name).suffix.lower()
    return "opl data" if suffix == ".dat" and _ASSIGNED_LIST.search(start) else _SUFFIXES.get(suffix, "")


def _read(kind: str, text: str, max_cells: int) -> Reading:
    if legend := read_legend(text):
        check_cells([index.size for index in legend.indices], max_cells)
    program = _READERS[kind](text, max_cells)
    if legend:
        legend.restore(program)
    drop_auxiliaries(program)
    drop_subtotals(program)
    sums = plain_sums(program)
    names = Names(sums)
    stated = legend.places(sums.names) if legend else None
    fit = recognise(sums, chain([] if stated is None else [stated], names.proposals()))
    if legend and fit.places is stated:
        return reading_of(fit, legend.indices, legend.title)
    return reading_of(fit, names.indices(fit.places))
