"""A plugin for NetworkX's own tests, which counts those that reach our code."""

import functools

import pytest

from cliquefold.generators.backend import FUNCTIONS, functions

calls, reached = [], []


def counted(function):
    @functools.wraps(function)
    def call(*args, **kwargs):
        calls.append(function)
        return function(*args, **kwargs)

    return call


for name in FUNCTIONS:
    setattr(functions, name, counted(getattr(functions, name)))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    calls.clear()
    try:
        return (yield)
    finally:
        reached.append(bool(calls))


def pytest_terminal_summary(terminalreporter):
    terminalreporter.line(f"{sum(reached)} of {len(reached)} tests reached cliquefold's code")
