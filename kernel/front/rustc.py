"""Compiles a cell against the crates that were built from Cargo.lock.

Left to itself, evcxr would resolve and build every dependency afresh in each kernel.
"""

import os
import sys

BUNDLE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
CELL_FILE = "src/lib.rs"

# Lines that evcxr writes around a cell, and ours in their place. No line moves, so errors keep their places.
HOOKS = {
    "\nmatch std::panic::catch_unwind(\n": "\nmatch wattshop_kernel::run(\n",
    "\nif std::panic::catch_unwind(||{\n": "\nif wattshop_kernel::run(||{\n",
    **{
        f'eprintln!("{form}", error);\n{" " * 20}println!("{{}}", evcxr_internal_runtime::': (
            f'wattshop_kernel::returned_error(&format!("{form}", error));\nprintln!("{{}}", evcxr_internal_runtime::'
        )
        for form in ("{}", "{:?}", "{:#?}")
    },
}
# Where its first try fails for any reason, such as a moved variable, evcxr shows a cell's value as debug text.
DEBUG_START = 'evcxr_send_text_plain(&format!("{:?}",&(\n'
DEBUG_END = "\n)));\n"
# A method on `&T` is found only where `T` has none of its own.
SHOW_START = (
    "{ trait AsText { fn evcxr_display(&self); } impl<T: std::fmt::Debug + ?Sized> AsText for &T { "
    "fn evcxr_display(&self) { wattshop_kernel::show_as_text(self) } } (&(\n"
)
SHOW_END = "\n)).evcxr_display() };\n"
LAST_LINE = "\nuse wattshop_kernel::Show as _;\n"
# evcxr starts by showing a number. Without this method it would compile that twice.
SHOW_NO_NUMBER = "\ntrait Unseen { fn evcxr_display(&self) {} } impl Unseen for i32 {}\n"


def hooked(code: str) -> str:
    for theirs, ours in HOOKS.items():
        code = code.replace(theirs, ours)
    before, found, after = code.partition(DEBUG_START)
    value, ended, rest = after.rpartition(DEBUG_END)
    if found and ended:
        code = before + SHOW_START + value + SHOW_END + rest
    return code.removesuffix(LAST_LINE) + LAST_LINE


def our_crates(arguments: list[str]) -> list[str]:
    """A crate that the user named with `:dep` takes the place of ours."""
    named = {
        value.partition("=")[0] for flag, value in zip(arguments, arguments[1:], strict=False) if flag == "--extern"
    }
    with open(f"{BUNDLE}/externs.txt", encoding="utf-8") as lines:
        files = dict(line.split() for line in lines)
    externs = [f"--extern={name}={BUNDLE}/crates/{file}" for name, file in files.items() if name not in named]
    return [f"-Ldependency={BUNDLE}/crates", *run_path(f"{BUNDLE}/crates"), *externs]


def run_path(folder: str) -> list[str]:
    """evcxr moves the compiled cell, after which rustc's relative paths to shared libraries would be wrong."""
    return [f"-Clink-arg={word}" for word in ("-Xlinker", "-rpath", "-Xlinker", folder)]


def main() -> None:
    arguments = sys.argv[1:] + run_path(os.environ["WATTSHOP_STD_FOLDER"])
    with open(CELL_FILE, encoding="utf-8", newline="") as file:
        code = file.read()
    # What evcxr compiles while it starts needs none of our crates, and is quicker without.
    if os.path.exists(os.environ["WATTSHOP_READY_FILE"]):
        code = hooked(code)
        arguments += our_crates(arguments)
    else:
        code = code.removesuffix(SHOW_NO_NUMBER) + SHOW_NO_NUMBER
    with open(CELL_FILE, "w", encoding="utf-8", newline="") as file:
        file.write(code)
    rustc = os.environ["WATTSHOP_RUSTC"]
    os.execv(rustc, [rustc, *arguments])


if __name__ == "__main__":
    main()
