"""Parameters for a sweep that is wide only for breadth. Every run takes a part, and `--full` takes all."""

import itertools

import pytest


def sweep(cases, always):
    """Each case is one value, or a tuple of them. Those that are not in `always` are marked `full`."""
    cases = list(cases)
    assert all(case in cases for case in always)
    return [_case(case, is_always=case in always) for case in cases]


def pairs(firsts, seconds, shift=0):
    """Every pair. Every run takes the fewest that hold each value once; `shift` chooses which."""
    firsts = list(firsts)
    seconds = list(seconds)
    steps = range(max(len(firsts), len(seconds)))
    always = [(firsts[k % len(firsts)], seconds[(k + shift) % len(seconds)]) for k in steps]
    return sweep(itertools.product(firsts, seconds), always)


def _case(case, is_always):
    values = case if isinstance(case, tuple) else (case,)
    return pytest.param(*values, marks=() if is_always else pytest.mark.full)
