"""Each lesson's time, memory and lines of code, from its first cell to its last. Needs Linux."""

import subprocess
import sys
import time

import nbformat

from growthlab.course import notebooks
from growthlab.course.masters import lesson_names, read_master

from .timing import line, seconds

PEAK = "print(next(row for row in open('/proc/self/status') if 'VmHWM' in row).split()[1])"


def main() -> None:
    for name in lesson_names():
        book = notebooks.lesson(read_master(name), solved=True)
        book.cells.append(nbformat.v4.new_code_cell(PEAK))
        start = time.perf_counter()
        kilobytes = int(notebooks.executed(book).cells[-1].outputs[0].text)
        measured = f"{time.perf_counter() - start:.1f} s, {kilobytes / 1024:.0f} MB"
        measured += "; {} lines to read, {} to write".format(*read_master(name).lines)
        line(name, measured, "about 15 s, 1 GB")
    code = (
        "import sys, growthlab; print({'matplotlib', 'ipywidgets'} & set(sys.modules) or 'neither')"
    )
    command = [sys.executable, "-c", code]
    taken = seconds(lambda: subprocess.check_output(command), 3)
    loads = subprocess.check_output(command, text=True).strip()
    line("import growthlab; matplotlib or ipywidgets?", f"{taken:.2f} s; {loads}", "neither")


if __name__ == "__main__":
    main()
