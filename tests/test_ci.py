import re

from tests.support import PEERS, ROOT


def test_ci_installs_every_outside_program_that_the_tests_use():
    installed = re.search(r"^packages=\((.*)\)$", (ROOT / ".ci" / "run").read_text(), re.MULTILINE)[1].split()
    assert set(installed) == set(PEERS.values())
