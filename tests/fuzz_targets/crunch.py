"""Crunch jobs, and the data that one reads."""

from support.crunch import EVERYTHING, data_text, job_text

import windlang

STEPS = range(12)
DATA = data_text(
    Time=[0.5 * n for n in STEPS], Az=[100 * n for n in STEPS], A=[n * 7 % 5 for n in STEPS], B=[n % 3 for n in STEPS]
).encode()
PER_FILE = EVERYTHING | {"summary": "1|3", "extrapolation": "1|h|3 1 0.9"}


def job_seeds():
    channels = "4|4|h|Time s 1 1 0|Az deg 2 1 0|A kN 3 2 1|B kN 4 1 -1"
    jobs = [
        job_text(echo=True, **PER_FILE),
        job_text(["run.out"] * 2, aggregate="all", tabs=False, window="1, 4", **EVERYTHING | {"mod": False}),
        job_text(version="2.81", channels=channels, records=9, rainflow="1|1|F|F|0|1|h|3", peaks="1|1|T|h|4 T 0 T 0"),
    ]
    return [job.encode() for job in jobs]


def run(job, data, folder):
    (folder / "job.cru").write_bytes(job)
    (folder / "run.out").write_bytes(data)
    windlang.Session(folder / "out", limits={"array": 200_000}).run_file(folder / "job.cru", kind="crunch")


TARGETS = {
    "Crunch job": (job_seeds, lambda job, folder: run(job, DATA, folder)),
    "data of a Crunch job": (lambda: [DATA], lambda data, folder: run(job_text(**PER_FILE).encode(), data, folder)),
}
