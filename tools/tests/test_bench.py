import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from bench import is_slower


class Slowdown(unittest.TestCase):
    def test_a_clear_slowdown_fails_and_noise_does_not(self):
        self.assertTrue(is_slower([100, 104, 98], [130, 135, 128]))
        self.assertFalse(is_slower([100, 104, 98], [190, 101, 150]))
        self.assertFalse(is_slower([100, 104, 98], [110, 112, 111]))
