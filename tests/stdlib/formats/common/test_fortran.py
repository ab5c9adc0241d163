import numpy as np
import pytest

from windlang import WindlangError
from windlang.stdlib.formats.common.fortran import format_rows, parse_format


@pytest.mark.parametrize(
    ("descriptor", "value", "text"),
    [
        ("F11.4", 12.34567, "    12.3457"),
        ("F11.4", -1e-9, "    -0.0000"),
        ("F11.4", 1e6, "***********"),
        ("F5.0", 12.6, "  13."),
        ("F5.3", -0.25, "-.250"),
        ("F4.3", 0.9999, "****"),
        ("E12.3", 12.34, "   0.123E+02"),
        ("E9.3", -12.34, "-.123E+02"),
        ("E12.3", 0.0, "   0.000E+00"),
        ("E12.3", 1e-120, "   0.100-119"),
        ("D10.2", 999.0, "  0.10D+04"),
        ("ES10.3", 12.34, " 1.234E+01"),
        ("(1PE10.3)", 12.34, " 1.234E+01"),
        ("es12.5e2", -9.999996, "-1.00000E+01"),
        ("ES12.5E2", 1e100, "************"),
        ("ES12.3E3", 0.5, "  5.000E-001"),
        ("ES9.3E1", 1e10, "*********"),
        ("ES9.3", -1.0, "*********"),
        # The standard's own examples of EN.
        ("EN12.3", 6.421, "   6.421E+00"),
        ("EN12.3", -0.5, "-500.000E-03"),
        ("EN12.3", 0.00217, "   2.170E-03"),
        ("EN12.3", 4721.3, "   4.721E+03"),
        ("EN12.3", 999.9996, "   1.000E+03"),
        ("EN12.3", 99.9996, " 100.000E+00"),
        ("G12.4", 0.0, "   0.000    "),
        ("G12.4", 0.099996, "  0.1000    "),
        ("G12.4", 0.09, "  0.9000E-01"),
        ("G12.4", 12.3456, "   12.35    "),
        ("G12.4", 9999.6, "  0.1000E+05"),
        ("G12.4E3", 1.0, "  1.000     "),
        ("F8.2", np.nan, "     NaN"),
        ("F8.2", -np.inf, "    -Inf"),
        ("ES10.3", np.inf, "  Infinity"),
    ],
)
def test_values_are_written_as_the_standard_says(descriptor, value, text):
    layout = parse_format(descriptor)
    assert layout.format(value) == text
    assert format_rows([[value]], layout, line_end="") == (text.encode(), "*" in text)


@pytest.mark.parametrize("descriptor", ["", "I5", "F11", "F3.4", "F8.2E2", "E10.0", "F999.1", "2F8.3", "1PF8.3"])
def test_other_descriptors_are_refused(descriptor):
    with pytest.raises(WindlangError):
        parse_format(descriptor)


def awkward_values():
    random = np.random.default_rng(3)
    powers = 10.0 ** np.arange(-105, 106)
    near_ties = random.integers(10**5, 10**6, 500) * 10 + 5
    return np.concatenate(
        [
            random.normal(size=1500) * 10.0 ** random.integers(-12, 12, 1500),
            near_ties / 10.0 ** random.integers(0, 12, 500),
            np.arange(-40, 40) / 32,
            powers,
            -np.nextafter(powers, 0),
            powers * 0.9999995,
            powers * (1 - 1e-14),
            [0.0, -0.0, np.nan, np.inf, -np.inf, 5e-324, 1.7e308],
        ]
    )


@pytest.mark.parametrize(
    "descriptor",
    [
        *("ES12.5", "ES11.5", "ES10.3E3", "ES8.2E1", "ES7.0", "ES19.11", "ES20.13", "ES24.16E3", "ES30.20", "ES5.3"),
        *("E12.3", "E9.3", "D14.6", "F11.4", "F5.4", "F6.0", "F40.12"),
    ],
)
def test_arrays_are_written_like_single_values(descriptor):
    layout, values = parse_format(descriptor), awkward_values()
    expected = [layout.format(value) for value in values.tolist()]
    text, overflowed = format_rows([values], layout)
    assert text.decode().splitlines() == expected
    assert overflowed == sum("*" in cell for cell in expected)


def test_rows_take_a_separator_a_line_end_and_a_format_for_each_column():
    formats = [parse_format(each) for each in ("F5.1", "ES9.2", "ES9.2")]
    text, overflowed = format_rows([[1, 2000], [3, 4], [-5, 6]], formats, "\t", "\r\n")
    assert (text, overflowed) == (b"  1.0\t 3.00E+00\t-5.00E+00\r\n*****\t 4.00E+00\t 6.00E+00\r\n", 1)


def test_many_rows_match_c_formatting():
    values = np.random.default_rng(4).normal(size=(3, 25_000))
    expected = "".join(f"{a:12.5E} {b:12.5E} {c:12.5E}\n" for a, b, c in values.T.tolist())
    assert format_rows(list(values), parse_format("ES12.5"), " ").text == expected.encode()
