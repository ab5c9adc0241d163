"""Tables and winds in Jupyter."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np

from windlang.stdlib.plots.html import parts_html
from windlang.stdlib.table import Table

HOSTILE = '<script>alert("$x$ & y")</script>'
OWN_TAGS = {"div", "pre", "span", "table", "caption", "thead", "tbody", "tr", "th", "td"}


def cells_of(html):
    return [["".join(cell.itertext()) for cell in row] for row in ElementTree.fromstring(html).iter("tr")]


def tags_of(html):
    return {element.tag for element in ElementTree.fromstring(html).iter()}


def test_a_table_shows_titles_units_and_numbered_rows():
    table = Table.of([("Time", "s", [0, 0.5]), ("Load", "kN", [1234.5678, np.nan])])
    assert cells_of(table._repr_html_()) == [
        ["", "Time", "Load"],
        ["", "s", "kN"],
        ["1", "0", "1234.57"],
        ["2", "0.5", "NaN"],
    ]


def test_all_text_stays_text():
    html = parts_html([HOSTILE, Table.of([(HOSTILE, HOSTILE, [HOSTILE])], HOSTILE)])
    assert tags_of(html) <= OWN_TAGS
    assert "".join(ElementTree.fromstring(html).itertext()).count(HOSTILE) == 5
    assert "$x$" not in html


def test_a_large_table_shows_its_ends_and_its_size():
    html = Table.of((f"c{number}", "", np.arange(5000) + 1) for number in range(1, 101))._repr_html_()
    titles, *rows = cells_of(html)
    assert [row[0] for row in rows] == [*map(str, range(1, 11)), "…", *map(str, range(4991, 5001))]
    assert (titles[1], titles[16], titles[-1], rows[-1][-1]) == ("c1", "…", "c100", "5000")
    assert "5,000 rows × 100 channels" in html


def test_a_wind_shows_what_print_does(script):
    script('IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25\ngust = EOGr\ngust')
    shown = "".join(ElementTree.fromstring(script["gust"]._repr_html_()).itertext())
    assert script.text.splitlines()[0] in shown
    html = replace(script["gust"], name=HOSTILE)._repr_html_()
    assert tags_of(html) <= OWN_TAGS
    assert HOSTILE in "".join(ElementTree.fromstring(html).itertext())
