from collections import Counter

import numpy as np
import pytest
import rainflow as peer
from hypothesis import given, settings
from hypothesis import strategies as st
from support.crunch import ASTM

from windlang.stdlib.series import four_point, rainflow
from windlang.stdlib.series.fatigue import equivalent_loads_of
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


def plain_count(history):
    """The four-point rule as textbooks give it: the closed cycles as (range, mean), and the residue."""
    stack, closed = [], []
    for value in history[np.isfinite(history)].tolist():
        if stack and value == stack[-1]:
            continue
        if len(stack) > 1 and (value > stack[-1]) == (stack[-1] > stack[-2]):
            stack.pop()
        stack.append(value)
        while len(stack) > 3 and abs(stack[-3] - stack[-4]) >= abs(stack[-2] - stack[-3]) <= abs(stack[-1] - stack[-2]):
            closed.append((abs(stack[-2] - stack[-3]), (stack[-2] + stack[-3]) / 2))
            del stack[-3:-1]
    return closed, stack


@st.composite
def awkward_histories(draw):
    """Swings that die down and grow, with ties, level stretches and gaps. Whole numbers keep the arithmetic exact."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    length = draw(st.sampled_from([0, 1, 2, 5, 60, 400, 2500]))
    steps = np.arange(length)
    knots = random.integers(0, draw(st.sampled_from([3, 1000, 100_000])), (2, draw(st.integers(2, 9))))
    upper, lower = (np.interp(steps, np.linspace(0, length, len(each)), each) for each in knots)
    history = np.round(np.where(steps % 2, upper, -lower) + draw(st.sampled_from([0, 1, 500])) * random.random(length))
    history[random.random(length) < draw(st.sampled_from([0, 0, 0.002, 0.3]))] = np.nan
    return history


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(awkward_histories(), min_size=1, max_size=4), st.sampled_from([700, 100_000]))
def test_sweeps_alone_in_blocks_and_batched_equal_the_plain_count(histories, block):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rainflow, "_SAMPLES_IN_CACHE", block)
        loads = equivalent_loads_of(histories, [[3.0, 10.0]] * len(histories), 0.3)
        for history, parts, load in zip(histories, rainflow.ranges_of_each(histories), loads, strict=True):
            closed, residue = plain_count(history)
            found, parts = close_cycles(history), list(parts)
            assert sorted(zip(found.closed.ranges, found.closed.means, strict=True)) == sorted(closed)
            assert found.residue.tolist() == residue
            whole, halves = np.array(sorted(size for size, _ in closed)), np.abs(np.diff(residue))
            assert sorted(size for values, count in parts for size in values[:count]) == whole.tolist()
            assert [size for values, count in parts for size in values[count:]] == halves.tolist()
            expected = [((whole**m).sum() + 0.3 * (halves**m).sum()) ** (1 / m) for m in (3, 10)]
            np.testing.assert_allclose(load, expected, rtol=1e-12)


def test_the_worst_case_sweeps_each_point_only_a_few_times(monkeypatch):
    swept, sweep = [], four_point._sweep
    monkeypatch.setattr(four_point, "_sweep", lambda points: swept.append(len(points)) or sweep(points))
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
