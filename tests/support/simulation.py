"""The SWRT of the examples, and a small made-up FAST 7 model."""

from functools import cache

import numpy as np

import windlang
from support.sessions import EXAMPLES


@cache
def _swrt_session():
    session = windlang.Session()
    session.run_file(EXAMPLES / "swrt" / "turbines.wind")
    # The values of the report's first furl listing, which FAST's own tests use.
    session.run("""fast_like = TURBINE(swrt_a, density=1, torsion_stiffness=0, wake_growth=FALSE, tail_mass=86.8,
        hinge_damper=10, up_spring=1000, up_spring_angle=85, up_damper_angle=85,
        down_spring=17000, down_spring_angle=3, down_damper=137, down_damper_angle=0)""")
    return session


def swrt(name="swrt_a"):
    """One object for all tests, so that they share its load table."""
    return _swrt_session()[name]


def with_swrt(script):
    for name in ("swrt_a", "fast_like"):
        script.session[name] = swrt(name)
    return script


def integral(values, time):
    return np.concatenate([[0], np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(time))])


def _settings(**values):
    return "".join(f"{value}   {name}   - a comment\n" for name, value in values.items())


def _of_blades(**values):
    return {f"{name}({number})": value for name, value in values.items() for number in (1, 2, 3)}


def _points(**places):
    return {f"{name}{axis}n": value for name, place in places.items() for axis, value in zip("xyz", place, strict=True)}


# fmt: off
MAIN = dict(
    AnalMode=1, NumBl=3, TMax=2.0, YCMode=0, PCMode=0, VSContrl=2, VS_RtGnSp=300, VS_RtTq=100, VS_Rgn2K=0.0008,
    VS_SlPc=10, GenModel=1, GenTiStr=True, GenTiStp=True, TimGenOn=0, TimGenOf=9999.9, Gravity=9.81, FlapDOF1=True,
    EdgeDOF=False, TeetDOF=False, GenDOF=True, YawDOF=True, CompAero=True, RotSpeed=200, NacYaw=5, TipRad=2.2,
    HubRad=0.2, HubCM=0.1, OverHang=-0.5, TowerHt=20, Twr2Shft=0.3, ShftTilt=-5, HubMass=30, NacYIner=25, GenIner=0.4,
    HubIner=2, GBoxEff=100, GenEff=90, GBRatio=1, SIG_SlPc=2, SIG_SySp=200, SIG_RtTq=100, SIG_PORt=2, YawSpr=0,
    YawDamp=0, YawNeut=0, Furling=True, FurlFile='"furl.dat"', TBDrConN=0, ADFile='"aero.ipt"',
    **_of_blades(BlPitch=4, PreCone=0, TipMass=0, BldFile='"blade.dat"'),
)
FURL = dict(
    RFrlDOF=False, TFrlDOF=True, RotFurl=0, TailFurl=1.5, Yaw2Shft=0.07, ShftSkew=0, TFinSkew=0, TFinTilt=0, TFinBank=0,
    TFrlSkew=-40, TFrlTilt=75, RFrlMass=0, BoomMass=30, TFinMass=0, RFrlIner=0, TFrlIner=60, TFrlMod=1, TFrlSpr=1,
    TFrlDmp=2, TFrlCDmp=0.3, TFrlUSSP=70, TFrlDSSP=1, TFrlUSSpr=4000, TFrlDSSpr=3000, TFrlUSDP=68, TFrlDSDP=0.5,
    TFrlUSDmp=200, TFrlDSDmp=100, TFinMod=1, TFinNFoil=2, TFinArea=0.6, SubAxInd=True,
    **_points(BoomCM=(1.3, 0.07, 0.2), TFinCM=(2.1, 0.07, 0.1), TFinCP=(2.0, 0.07, 0.1), TFrlPnt=(0.2, 0.07, 0.3)),
)
AERO = {
    "SysUnits": "SI", "StallMod": "STEADY", "UseCm": "NO_CM", "InfModel": "EQUIL", "IndModel": "SWIRL",
    "AToler": 0.005, "TLModel": "PRANDtl", "HLModel": "NONE", "WindFile": '"Wind\\ramp.wnd"', "HH": 20.3436,
    "TwrShad": 0, "AirDens": 1.2, "KinVisc": 1.5e-5,
}
# fmt: on
BLADE = f"""A uniform blade
{_settings(NBlInpSt=2, AdjBlMs=1, AdjFlSt=1, **{"FlStTunr(1)": 1})}\
BlFract  AeroCent  StrcTwst  BMassDen  FlpStff  EdgStff
(-)      (-)       (deg)     (kg/m)    (Nm^2)   (Nm^2)
0.0      0.25      0.0       2.5       3000.0   9.0E4
1.0      0.25      0.0       2.5       3000.0   9.0E4
"""
TORQUE = "Speed in rpm and torque in N m\n0 0.0\n100 15.5\n200 60.0\n400 240.0\n900 240.0\n"
_ELEMENTS = "".join(f"{0.45 + 0.5 * n:.2f} {12 - 4 * n} 0.5 {0.24 - 0.04 * n:.2f} 1 NOPRINT\n" for n in range(4))


def _airfoil(most_lift):
    rows = [(-180, 0, 0.02), (-90, 0, 1.5), (-12, -most_lift, 0.03), (0, 0, 0.01), (12, most_lift, 0.03)]
    rows += [(45, 0.9, 0.8), (90, 0, 1.5), (180, 0, 0.02)]
    heading = "An airfoil\nmade up\n1 Number of airfoil tables\n" + "0.0 unused\n" * 11
    return heading + "".join(f"{alpha} {cl} {cd}\n" for alpha, cl, cd in rows)


def fast_files(**changes):
    """Each file's text. A change goes to the file that has that setting."""
    main, furl, aero = ({name: changes.get(name, value) for name, value in each.items()} for each in (MAIN, FURL, AERO))
    assert set(changes) <= {*MAIN, *FURL, *AERO}
    foils = '2 NumFoil\n"foil.dat"\n"fin.dat"\n4 BldNodes\nRNodes AeroTwst DRNodes Chord NFoil PrnElm\n'
    return {
        "model.fst": f"A furling turbine\n---------- FURLING ----------\n{_settings(**main)}",
        "furl.dat": f"Its tail\n{_settings(**furl)}",
        "aero.ipt": f"Its blades\n{_settings(**aero)}{foils}{_ELEMENTS}",
        "blade.dat": BLADE,
        "spd_trq.dat": TORQUE,
        "foil.dat": _airfoil(1.2),
        "fin.dat": _airfoil(0.6),
        "wind/ramp.wnd": "! a ramp\n0 8 0 0 0 0.2 0 0\n2 10 0 0 0 0.2 0 0\n",
    }


def write_fast_model(folder, **changes):
    (folder / "wind").mkdir(exist_ok=True)
    for name, text in fast_files(**changes).items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "model.fst"
