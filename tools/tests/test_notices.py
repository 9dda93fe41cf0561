import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from notices import notices


class Notices(unittest.TestCase):
    def test_they_name_what_is_linked_with_its_licence_and_nothing_of_this_machine(self):
        text = notices()
        self.assertRegex(text, r"(?m)^polars-core \S+: MIT")
        self.assertRegex(text, r"HiGHS/LICENSE.txt\n\nMIT License\s+Copyright \(c\) \d+ HiGHS")
        self.assertNotRegex(text, r"(?m)^(criterion|bindgen|wattshop) ")
        self.assertNotIn(str(Path.home()), text)
