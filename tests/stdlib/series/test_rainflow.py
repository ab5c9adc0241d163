from collections import Counter

import numpy as np
import pytest
import rainflow as peer
from support.crunch import ASTM

from windlang.stdlib.series import rainflow
from windlang.stdlib.series.rainflow import Cycles, close_cycles, count_cycles, residue_cycles


def listed(cycles):
    return list(zip(cycles.counts.tolist(), cycles.ranges.tolist(), cycles.means.tolist(), strict=True))


def totals(cycles):
    found = Counter()
    for count, size, mean in cycles:
        found[round(size, 9), round(mean, 9)] += count
    return {key: count for key, count in found.items() if key[0]}


def histories(count, longest):
    random = np.random.default_rng(4)
    for number in range(count):
        length = random.integers(3, longest)
        noise = random.normal(size=length)
        yield [noise, random.integers(0, 4, length) * 1.0, np.cumsum(np.round(noise)), np.round(3 * noise)][number % 4]


def test_the_example_of_astm_e1049():
    halves = [(0.5, 3, -0.5), (0.5, 4, -1), (0.5, 8, 1), (0.5, 9, 0.5), (0.5, 8, 0), (0.5, 6, 1)]
    assert listed(count_cycles(np.array(ASTM, float))) == [(1, 4, 1), *halves]


def test_a_weight_of_one_closes_the_residue():
    assert listed(count_cycles(np.array(ASTM, float), 1)) == [(1, 4, 1), (1, 3, -0.5), (1, 7, 0.5), (1, 9, 0.5)]


@pytest.mark.parametrize("block", [100_000, 150])
def test_agrees_with_the_rainflow_package_ties_included(block, monkeypatch):
    monkeypatch.setattr(rainflow, "_SAMPLES_IN_CACHE", block)
    monkeypatch.setattr(rainflow, "_POINTS_LEFT_OF_BLOCK", 8)
    for history in histories(200, 900):
        expected = totals((count, size, mean) for size, mean, count, *_ in peer.extract_cycles(history))
        assert totals(listed(count_cycles(history))) == expected


def test_a_weight_of_one_is_the_history_rotated_to_its_maximum():
    for history in histories(100, 400):
        top = history.argmax()
        rotated = np.concatenate([history[top:], history[: top + 1]])
        expected = totals((count, size, mean) for size, mean, count, *_ in peer.extract_cycles(rotated))
        assert totals(listed(count_cycles(history, 1))) == expected


def test_sweeps_close_what_the_plain_stack_closes():
    for history in histories(8, 250_000):
        fast, plain = close_cycles(history), close_cycles(history, in_order=True)
        np.testing.assert_array_equal(fast.residue, plain.residue)
        np.testing.assert_array_equal(np.sort(fast.closed.ranges), np.sort(plain.closed.ranges))
        np.testing.assert_array_equal(np.sort(fast.closed.means), np.sort(plain.closed.means))


def test_parts_joined_by_their_residues_count_as_the_whole():
    for history in histories(40, 300):
        first, second = (close_cycles(part) for part in np.array_split(history, 2))
        across, residue = close_cycles(np.concatenate([first.residue, second.residue]))
        joined = Cycles.joined([first.closed, second.closed, across, residue_cycles(residue, 0.5)])
        assert totals(listed(joined)) == totals(listed(count_cycles(history)))


def test_the_worst_case_sweeps_each_point_only_a_few_times(monkeypatch):
    swept, sweep = [], rainflow._sweep
    monkeypatch.setattr(rainflow, "_sweep", lambda points: swept.append(len(points)) or sweep(points))
    steps = np.arange(40_001)
    cycles = count_cycles((np.abs(steps - 20_000) + 1) * (-1.0) ** steps)
    assert cycles.counts.sum() == 20_000
    assert 0 < sum(swept) <= 3 * len(steps)


@pytest.mark.parametrize(
    ("history", "expected"),
    [
        ([], []),
        ([3], []),
        ([3, 3, 3], []),
        ([np.nan, np.nan], []),
        ([1, 2, 2, 5], [(0.5, 4, 3)]),
        ([2, 2, 0, 1], [(0.5, 2, 1), (0.5, 1, 0.5)]),  # Crunch loses the first leg of a flat start
        ([0, 1, np.nan, 1, 0], [(0.5, 1, 0.5), (0.5, 1, 0.5)]),
    ],
)
def test_histories_without_whole_cycles(history, expected):
    assert listed(count_cycles(np.array(history, float))) == expected
    assert count_cycles(np.array(history, float), 1).counts.sum() == bool(expected)
