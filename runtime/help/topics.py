"""What HELP and the reference say of the things that have no declaration: areas, control words and operators."""

from typing import NamedTuple


class Area(NamedTuple):
    name: str  # what HELP takes; in the plural, since `rotor` is a value
    folder: str  # under `library/`
    title: str


class Topic(NamedTuple):
    """Syntax that the grammar defines. HELP finds it by any of its `words`."""

    words: tuple[str, ...]
    signature: str
    description: str
    example: str


AREAS = (
    Area("language", "core", "Commands, maths, arrays and tables"),
    Area("rotors", "rotor", "Rotor analysis and design"),
    Area("winds", "wind", "Standard winds and wind files"),
    Area("series", "series", "Time series and fatigue"),
    Area("simulation", "simulation", "A turbine in the wind"),
)

SYNTAX = (
    Topic(
        ("FOR", "IN"),
        "FOR name IN values ... END",
        "Run the lines up to END once for each item of an array or a list.\n\n"
        "In square brackets it makes an array or a list instead: [expression FOR name IN values IF condition].",
        'FOR wind IN RANGE(4, 12, 4)\n  PRINT "{wind} m/s"\nEND\nPRINT [n^2 FOR n IN RANGE(1, 5) IF n != 3]',
    ),
    Topic(
        ("WHILE",),
        "WHILE condition ... END",
        "Run the lines up to END again and again, for as long as the condition holds.",
        "wind = 4\nWHILE wind^3 < 1000\n  wind = wind + 1\nEND\nPRINT wind",
    ),
    Topic(
        ("IF", "ELSEIF", "ELSE"),
        "IF condition ... [ELSEIF condition ...] [ELSE ...] END",
        "Run the lines under the first condition that holds, or else those under ELSE.\n\n"
        "A condition is one TRUE or FALSE. To choose row by row in an array, use WHERE.",
        'wind = 14\nIF wind > 25\n  PRINT "parked"\nELSEIF wind > 4\n  PRINT "running"\nELSE\n  PRINT "idling"\nEND',
    ),
    Topic(
        ("DEF", "RETURN"),
        "DEF name(parameter, parameter=default) ... RETURN value ... END",
        "Define a function. RETURN leaves it, with a value or without.\n\n"
        "It reads outer variables and assigns local ones, and its keyword lines act on the session. "
        "DEF name(x) = expression is the one-line form.",
        "DEF tip_speed(radius, rpm=50)\n  RETURN rpm*PI/30*radius\nEND\nPRINT tip_speed(8), tip_speed(8, rpm=60)",
    ),
    Topic(
        ("BREAK",),
        "BREAK",
        "Leave the innermost FOR or WHILE.",
        "FOR wind IN RANGE(1, 25)\n  IF wind^3 > 1000\n    BREAK\n  END\nEND\nPRINT wind",
    ),
    Topic(("END",), "END", "Close the innermost FOR, WHILE, IF or DEF.", 'IF 2 < 3\n  PRINT "yes"\nEND'),
    Topic(
        ("operators", "AND", "OR", "NOT"),
        "^ **   * /   + -   == != < <= > >=   NOT   AND   OR",
        "The operators, from the tightest to the loosest. On arrays they work row by row.\n\n"
        "Comparisons do not chain: write a < x AND x < b. Square brackets pick items, counting from 1, "
        "or the rows where a condition holds.",
        "wind = [3, 8, 27]\nPRINT wind[wind > 4 AND NOT wind > 25], -2^2",
    ),
    Topic(
        ("strings",),
        '"text {expression:format}"',
        "A string takes either quote mark and has no escapes. Braces fill in a value; {{ is a brace.\n\n"
        "Formats look like .2f, 10.3e, .4g, >12, or 03d for a whole number.",
        'PRINT "Swept area: {PI*8^2:.1f} m^2"',
    ),
    Topic(
        ("channels",),
        "C45   RotTorq   table.title   table[45]",
        "C and a number is that channel of the current table. So is a title, unless a variable has that name.\n\n"
        'Reach a title with blanks in it as data["B1 Flap"].',
        'LOAD TABLE(Time=[0, 1], Speed=[4, 5])\nPRINT C2, Speed, data["Speed"]',
    ),
    Topic(
        ("conditions", "EOG", "EDC", "ECD", "EWS", "EWSV", "EWSH", "NWP", "EWM"),
        "EOGr+2.0   EDC-o   ECD+r   EWSV+12.0   NWP8.0   EWM50",
        "The name of an IEC 61400-1 wind condition is a value: that wind, for the turbine of the last IEC line.\n\n"
        "EOG is the extreme operating gust, EDC the extreme direction change, ECD the extreme coherent gust with "
        "direction change, EWSV and EWSH the extreme vertical and horizontal wind shear, NWP the normal wind profile, "
        "and EWM50 and EWM01 the extreme wind of fifty years and of one.\n\n"
        "A sign follows EDC, ECD, EWSV and EWSH. Then comes the hub speed: i for cut-in, o for cut-out, or r for rated "
        "with an offset of up to 2 m/s. ECD takes only r; EWS and NWP take a number in m/s.",
        'IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25\nPRINT EOGr+2.0',
    ),
)
