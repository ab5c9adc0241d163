"""PROPID's decks and polar files."""

from support.propid import BLADE, polar_text, small_rotor

import windlang
from windlang.stdlib.formats.polars.propid_polar import read_propid_polar

_TABLE = [(-10, -0.7, 0.02), (0, 0.3, 0.01), (12, 1.3, 0.02), (27.5, 1.3, 0.3)]
_POLAR = polar_text({1e5: _TABLE, 5e6: _TABLE})
_FAMILY = f"""{BLADE}CORRIGAN_EXPN 1
BUMPALPHA 0.5
AIRFOIL_MODE 4
2
a.pd
0.25 12 3 1.3 6
a.pd
0.16 10 2 1.1 5
BUMPCL 0.02
CDFAC 1.1
AIRFOIL_FAMILY 2
0 1 1
1 2 0
USE_AIRFOIL_FAMILY 1
TWIST_RELATIVE 3
0 20
0.7 1
1 -1
"""
_ANALYSES = """DP 1 70 2 18 2
CONE 5
HH 2
WEXP 0.1
SH 3
BE_DATA 1
PRINT_INPUT
FIXPD 20 1
PITCH_DP 1
TSR_SWEEP 5 7 1
WIND_SWEEP 10 30 10 2
2D_SWEEP
GAEP 12 16 2 40 0.9
RPM_SWEEP 60 70 10
WIND_DP 1
1D_SWEEP
WRITE_FILES 14 39 40 45 50 70 76 85 97
REPORT_GEOMETRY 4
REPORT_1ISWP 301 10 50 8 1 1 1
REPORT_1LDP 503 4 1 1 1
REPORT_IDP 208
SUMMARY_INFO
DUMP_PROP93 1
"""
_DESIGN = """DP 1 70 2 18 2
ITERMAX 6
NEWT1IDP 200 15 1 1 1 1 7 999 2 .01
NEWT1ISWP 302 .45 12 28 4 1 1 1 1 3 1 2 .1
NEWT2SDDP 100 4 5 3 2
1 -.1
2 -.2
1 1 1 2 100 2 .01
IDES
ZERO_TWIST .75
DUMP_PROPID
"""


def _decks():
    rotors = small_rotor(), _FAMILY, f"{_FAMILY}ROTOR_MODEL bem\n"
    decks = [rotor + work for rotor in rotors for work in (_ANALYSES, _DESIGN)]
    return [text.encode() for text in (*decks, f"{small_rotor()}{_ANALYSES}WRITE_FILES 17\n")]


def _run_deck(data, folder):
    (folder / "a.pd").write_text(_POLAR)
    (folder / "deck.in").write_bytes(data)
    session = windlang.Session(folder / "out", limits={"sweep": 2000, "array": 200_000})
    session.check_file(folder / "deck.in", kind="propid")
    session.run_file(folder / "deck.in", kind="propid")


def _run_polar(data, folder):
    (folder / "a.pd").write_bytes(data)
    read_propid_polar(folder / "a.pd", warn=lambda *notice: None)
    (folder / "deck.in").write_text(_FAMILY + _ANALYSES)
    windlang.Session(folder / "out").run_file(folder / "deck.in")


TARGETS = {"PROPID deck": (_decks, _run_deck), "PROPID polar": (lambda: [_POLAR.encode()], _run_polar)}
