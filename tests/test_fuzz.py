import fuzz
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

TARGETS = fuzz.targets()


@pytest.mark.parametrize("name", TARGETS)
def test_a_mutated_input_gives_a_result_or_a_windlang_error(name):
    seeds, run = TARGETS[name]
    samples = seeds()
    assert all(fuzz.accepts(run, sample) for sample in samples)

    @settings(max_examples=60, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
    @given(st.sampled_from(samples), st.randoms(use_true_random=True))
    def mutated(sample, chance):
        fuzz.accepts(run, fuzz.mutate(sample, chance))

    mutated()
