#!/usr/bin/env python3
"""tests/faults/plant.py [NUMBER...]: checks that the tests catch each fault of faults.txt.

It builds a copy in build-faults/ that holds them all, and switches on one at a time.
"""
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build-faults"
SWITCH = """#include <cstdlib>
inline const int planted = std::getenv("PLANTED") ? std::atoi(std::getenv("PLANTED")) : 0;
"""
# The quickest first.
RUNS = [("engine", "[certificate]"), ("core", "[certificate]"), ("weighted", "[certificate]"),
        ("opt_in", "*"), ("engine", "~[certificate]"), ("core", "[approx]"), ("weighted", "[proofs]"),
        ("core", "~[certificate]~[approx]"), ("weighted", "~[certificate]~[proofs]")]
LONGEST_RUN = 300  # seconds; a fault may make a test go on for ever


def read_faults() -> list[tuple[str, str, str]]:
    faults = []
    for line in (ROOT / "tests/faults/faults.txt").read_text().splitlines():
        if line.startswith("== "):
            header = line[3:]
        elif line and not line.startswith("#"):
            right, wrong = line.split(" -> ")
            faults.append((header, right, wrong))
    return faults


def build(faults: list[tuple[str, str, str]]) -> None:
    texts = {header: (ROOT / "include/lodis" / header).read_text() for header, _, _ in faults}
    for number, (header, right, wrong) in enumerate(faults, 1):
        pattern = r"\s+".join(map(re.escape, right.split()))
        either = f"(planted == {number} ? ({wrong}) : ({right}))"
        texts[header], count = re.subn(pattern, either, texts[header])
        if count != 1:
            sys.exit(f"{header} has `{right}` {count} times")
    source = WORK / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", "build", "build-*"),
                    dirs_exist_ok=True)
    for header, text in texts.items():
        path = source / "include/lodis" / header
        path.write_text(text)
        shutil.copystat(ROOT / "include/lodis" / header, path)
    if not (WORK / "planted.hpp").exists():
        (WORK / "planted.hpp").write_text(SWITCH)
    subprocess.run(["cmake", "-S", source, "-B", WORK, "-DLODIS_BUILD_EXAMPLES=OFF",
                    "-DCMAKE_BUILD_TYPE=Debug",
                    f"-DCMAKE_CXX_FLAGS_DEBUG=-O1 -w -include {WORK}/planted.hpp"], check=True)
    subprocess.run(["cmake", "--build", WORK, "-j", str(os.cpu_count()),
                    "--target", *{f"{suite}_tests" for suite, _ in RUNS}], check=True)


def is_caught(number: int) -> bool:
    return any(subprocess.run(["timeout", str(LONGEST_RUN), WORK / f"bin/{suite}_tests", "--abort", tags],
                              capture_output=True, env={**os.environ, "PLANTED": str(number)}).returncode != 0
               for suite, tags in RUNS)


def main() -> int:
    faults = read_faults()
    build(faults)
    numbers = [int(word) for word in sys.argv[1:]] or list(range(1, len(faults) + 1))
    if is_caught(0):
        sys.exit("the tests fail with no fault")
    missed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for number, caught in zip(numbers, pool.map(is_caught, numbers)):
            print(number, "caught" if caught else "MISSED", *faults[number - 1][:2], flush=True)
            missed += not caught
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
