"""The calculated channels 41 to 86 of the Small Wind Research Turbine.

Source: D. Corbus and M. Meadors (2005), NREL/TP-500-38550, appendix C.
"""

import re

SWRT_EQUATIONS = [
    ("Shftthrust", "N", "((C13*5845.00)+(c14*755.8)-(c15*6616.0)+(c16*2861.0))*(4.4482)*(cosd(4))"),
    ("ShftTiltMx", "N-m", "(-(C13*2513.00)+(c14*2065000.0)+(c15*890.0)-(c16*28030.0))*(0.11306)"),
    ("Shft Tor", "N-m", "(-(C13*24.23)+(c14*1700.0)+(c15*210400.0)+(c16*1926.0))*(0.11306)"),
    ("ShftYawMz", "N-m", "((C13*584.60)+(c14*31270.0)-(c15*3563.0)+(c16*2047000.0))*(0.11306)"),
    (
        "ShftThrus2",
        "N",
        "((((C17)-((C24*0.0016)-0.0154))*5845.00)+(c14*755.8)-(c15*6616.0)+(c16*2861.0))*(4.4482)*(cosd(4.0))",
    ),
    ("ShfTiltIEC", "N-m", "-((c42*(cosd(4.0))) - (c43*(sind(4.0))))"),
    ("TorqueFin", "N-m", "(c43*(cosd(4.0)) + (c42*(sind(4.0))))"),
    ("SonicWSMet", "m-s", "SQRT((c4^2)+(c5^2))"),
    ("SonicWDir", "deg", "MOD(ATAN2D(C4,C5)+360+17, 360)"),
    ("ConvecCor", "Sec", "19.812/C48"),
    ("ConvecTime", "Sec", "C1+C50"),
    ("WakSpdNor", "m-s", "SQRT((c29^2)+(c30^2))"),
    ("WindDirMod", "deg", "MOD(C28+360, 360)"),
    ("yaw error", "deg", "C49-C27"),
    ("CenThrtAng", "deg", "MOD(ATAN2D((C46/C45),(C44/C45))+360,360)"),
    ("CenThrtLen", "m", "SQRT((C44/C45)^2+(C46/C45)^2)"),
    ("Ct", "", "C45/((3.4837*C25/(C24+273))*26.414*C48^2)"),
    ("SideThrst", "N", "C45*TAND(C54)"),
    ("Sonic^3", "(m/s)^3", "C48^3"),
    ("SinWind", "deg", "sind(C49)"),
    ("SinYaw", "deg", "sind(C27)"),
    ("CosWind", "deg", "cosd(C49)"),
    ("CosYaw", "deg", "cosd(C27)"),
    ("SinWdMech", "deg", "sind(C53)"),
    ("CosWdMech", "deg", "cosd(C53)"),
    ("Wake Ux", "m-s", "C29*cosd(8.0)-C31*sind(8.0)"),
    ("Wake Uy", "m-s", "C30"),
    ("Wake Uz", "m-s", "C29*sind(8.0)+C31*cosd(8.0)"),
    ("WakeDir", "deg", "MOD(ATAN2D(C30,C29)+360, 360)"),
    ("WakeSpd", "m-s", "SQRT(C66^2 + C67^2)"),
    ("WdVSlowIn%", "dec%", "(C48-C70)/C48"),
    ("WdVSloOut%", "dec%", "(C48-C52)/C48"),
    ("angle B", "deg", "-174.905610598252"),
    ("angle f", "deg", "179.944837900584"),
    ("FlowAVG", "m/s", "abs(C4*cosd(C73)+C5*sind(C73))"),
    ("FlowX", "m/s", "C75*cosd(C74)+C6*sind(C74)"),
    ("FlowY", "m/s", "-C4*sind(C73)+C5*cosd(C73)"),
    ("FlowZ", "m/s", "-C48*sind(C74)+C6*cosd(C74)"),
    ("TurblV", "m/s", "C77"),
    ("TurblW", "m/s", "C78"),
    ("TurblU", "m/s", "C76- 1.34875E+01"),
    ("RstresUW", "", "C81*C80"),
    ("RstresUV", "", "C79*C81"),
    ("RstresVW", "", "C79*C80"),
    ("TKE", "", "0.5*(C79^2+C80^2+C81^2)"),
    ("CoTKE", "", "0.5*SQRT(C82^2+C83^2+C84^2)"),
]

_DEGREE = "0.017453292519943295"
_NUMEXPR_FORMS = {
    "sind": f"sin(({{}})*{_DEGREE})",
    "cosd": f"cos(({{}})*{_DEGREE})",
    "tand": f"tan(({{}})*{_DEGREE})",
    "atan2d": f"(arctan2({{}}, {{}})/{_DEGREE})",
    "mod": "fmod({}, {})",
    "sqrt": "sqrt({})",
    "abs": "abs({})",
}


def as_numexpr(equation: str) -> str:
    """The same equation in numexpr's words. Brackets are translated from the innermost out."""

    def translate(found: re.Match[str]) -> str:
        form = _NUMEXPR_FORMS[found[1]] if found[1] else "({})"
        return form.format(*found[2].split(",")).replace("(", "<").replace(")", ">").replace(",", ";")

    text, count = equation.lower().replace("^", "**"), 1
    while count:
        text, count = re.subn(r"(\w*)\(([^()]*)\)", translate, text)
    return text.replace("<", "(").replace(">", ")").replace(";", ",")
