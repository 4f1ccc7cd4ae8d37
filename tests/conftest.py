import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The first example of a test pays for compilation, so there is no deadline.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("CLIQUEFOLD_TEST_EXAMPLES", "60")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Set on import, so that every fixture and subprocess has it. Only a test that points the mirror
# at its own loopback server may lift it.
os.environ["CLIQUEFOLD_OFFLINE"] = "1"
os.environ.pop("CLIQUEFOLD_DATA", None)
os.environ.pop("CLIQUEFOLD_MIRROR", None)


@pytest.fixture(scope="session")
def shared():
    """The folder of papers, real graphs and reference values beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "graphs").is_dir():
        pytest.skip("the folder ../shared is absent")
    return folder
