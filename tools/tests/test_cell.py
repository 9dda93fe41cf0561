"""The kernel's account of a cell, with evcxr's messages in orders that a real run gives only now and then."""

import itertools
import json
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "kernel/front"))
from cell import RECORD_SEPARATOR, Cell

ON_STDOUT = [{"begin": 1}, {"end": "stdout"}]


class Streams(unittest.TestCase):
    def test_a_cell_is_over_with_its_last_message_however_the_streams_mix(self):
        for runs in (1, 2):
            for places_of_stderr in itertools.combinations(range(3 * runs), runs):
                cell = Cell(lambda kind, content: None, 1)
                stdout = iter(ON_STDOUT * runs)
                for place in range(3 * runs):
                    if place == 3 * runs - 1:
                        self.assertTrue(cell.is_running(), places_of_stderr)
                    name = "stderr" if place in places_of_stderr else "stdout"
                    message = {"end": name} if name == "stderr" else next(stdout)
                    cell.take("stream", {"name": name, "text": RECORD_SEPARATOR + json.dumps(message)})
                self.assertFalse(cell.is_running(), places_of_stderr)
