from windlang.stdlib.openfast.log import read_log, simulated_time

PROGRESS = " Time: 10 of 30 seconds.  Estimated final completion at 11:05:30 (in 0.000 days)."
CHAIN = "FAST_Solution:" * 6 + "ED_ABM4:SetCoo"


def test_wrapped_messages_are_joined_and_lose_their_routines(tmp_path):
    lines = [
        " OpenFAST-v4.1.2\n\n  Running ElastoDyn.\n Nodal outputs section of ElastoDyn input file not found.",
        f"\r{' ' * 98}\r{PROGRESS:<98} Warning: the skew is 90.124 deg, so the yaw",
        " correction is limited.\n",
        f" {CHAIN}\n rdSy:A blade bends far.\n ED_Deriv:SetCoordSy:A blade bends far.\n",
        ' FAST_Init:Read:Cannot find "C:\\models\\a.dat" in\n the folder.\n',
        "\a OpenFAST encountered an error at simulation time 12.5 of 30 seconds.\n",
    ]
    (path := tmp_path / "log").write_bytes("\n".join(lines).replace("\n", "\r\n").encode())
    log = read_log(path)
    assert (log.version, log.when) == ((4, 1), "at simulation time 12.5 of 30 seconds")
    assert log.error == 'Cannot find "C:\\models\\a.dat" in the folder.'
    assert log.warnings == [
        "the skew is 90.124 deg, so the yaw correction is limited.",
        "A blade bends far.",
    ]
    assert simulated_time(path) == 10
