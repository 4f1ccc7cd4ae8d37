import subprocess
import sys

import pytest


@pytest.fixture
def start(tmp_path):
    """Starts `cliquefold` in the test's folder; whatever still runs is killed afterwards."""
    started = []

    def start(*arguments, **options):
        command = [sys.executable, "-m", "cliquefold", *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen(command, cwd=tmp_path, **pipes, **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def cliquefold(start):
    """Runs `cliquefold` to its end."""

    def run(*arguments, **options):
        process = start(*arguments, **options)
        output = process.communicate(timeout=600)
        return subprocess.CompletedProcess(process.args, process.returncode, *output)

    return run
