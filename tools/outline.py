"""Copies a crate's source without what rust-analyzer does not need in order to infer types.

Reading source is most of a kernel's start. What these patterns miss is only read in vain.
"""

import re
import shutil
from pathlib import Path

# The standard library's `sys` and `os` are its layers on operating systems.
LEFT_OUT = shutil.ignore_patterns("sys", "os", "tests", "tests.rs", "*.md")

# rustfmt indents a body further than its braces.
BODY = r"\n(?:(?:\1 .*)?\n)*?\1\}$"
# It declares the same names, of the same types.
PLAIN_THREAD_LOCAL = """macro_rules! thread_local {
    ($($(#[$attribute:meta])* $visibility:vis static $name:ident: $type:ty = $value:expr);* $(;)?) => {
        $($visibility const $name: $crate::thread::LocalKey<$type> = loop {};)*
    };
}"""
EDITS = [
    # rust-analyzer expands the real macro without end, which would take most of a second for each use.
    (r"^macro_rules! thread_local \{\n(?:.*\n)*?\}$", PLAIN_THREAD_LOCAL),
    # The bodies of functions and of test modules.
    (r"^( *)((?:(?:pub(?:\([\w ]+\))?|const|unsafe|async|default) )*fn [^;{]*\{|mod tests? \{)" + BODY, r"\1\2}"),
    # Attributes that change no type.
    (r"^ *#\[(?:stable|inline|must_use|track_caller|doc|rustc_const_\w+)\b(?:.*\]|[^\]]*\])\n", ""),
    # The hash tables wrap a crate that is left out. With no field to use them, their parameters would not be inferred.
    (r"^( *base): base::\w+<(?:'\w+, )?(.*)>,$", r"\1: (\2,),"),
    # Documentation after its first paragraph, which is what a cell's help shows.
    (r"^ *//[/!]\n(?: *//[/!].*\n)*", ""),
]


def outline(source: str) -> str:
    for pattern, replacement in EDITS:
        source = re.sub(pattern, replacement, source, flags=re.MULTILINE)
    return source


def copy_outline(source: Path, target: Path) -> None:
    shutil.copytree(source, target, ignore=LEFT_OUT, copy_function=shutil.copyfile)
    for file in target.rglob("*.rs"):
        file.write_text(outline(file.read_text(encoding="utf-8")), encoding="utf-8")
