"""Plant an off-by-one error in each kernel in turn, and fail unless the tests notice every one.

Run it as ``./run python tests/mutants.py [FILE...]``, after ``./run test``. It works in a copy.
"""

import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent

# The file, its text, and the mistake. tuning.pyx has none, since no answer depends on it.
MUTANTS = [
    ("batch.pyx", "(work.masks.shape[0] - 1) // work", "(work.masks.shape[0] - 2) // work"),
    ("capsule.pyx", "plan.x[n - i]", "plan.x[n - i + 1]"),
    ("compose.pyx", "min(8, stop - at)", "min(7, stop - at)"),
    ("cover.pyx", "for b in range(-radius, radius + 1)", "for b in range(-radius, radius)"),
    ("cover.pyx", "for m in range(8):", "for m in range(7):"),
    ("digits.pxd", "if run < k - 1:", "if run < k:"),
    ("evaluate.pyx", "(length - 1) // self.leaf_digits", "(length - 2) // self.leaf_digits"),
    ("expand.pyx", "for i in range(i - 1, 1, -1):", "for i in range(i - 1, 2, -1):"),
    ("ladder.pyx", "power(-self.leaf_digits, self.k)", "power(1 - self.leaf_digits, self.k)"),
    ("nearest.pyx", "if gain >= best:", "if gain >= best + 1:"),
    ("powers.pyx", "range(bit_length(size) - 1, -1, -1)", "range(bit_length(size) - 1, 0, -1)"),
    ("product.pyx", "if 0 < i < k - 1:", "if 1 < i < k - 1:"),
    ("reals.pyx", "z + i, z + i, bits - 1)", "z + i, z + i, bits)"),
    ("rows.h", "x[0] >= value[i + 1]", "x[0] > value[i + 1]"),
    ("rows.pyx", "left[i] * (plan.k - 1)", "left[i] * (plan.k - 2)"),
    ("single.pyx", "if value < 0 or", "if value < -1 or"),
    ("spectrum.pyx", "size = work.used + 2", "size = work.used + 1"),
    ("split.pyx", "leaves + (k << (level - 1))", "leaves + (k << (level - 1)) - 1"),
    ("storage.pyx", "if count < 2:", "if count < 3:"),
    ("stream.pyx", "range(1, k - ones + 1)", "range(1, k - ones)"),
    ("tables.pyx", "bucket_of(stage, i + 1) < j", "bucket_of(stage, i + 1) < j + 1"),
    ("team.pyx", "while index >= before + phase.count", "while index > before + phase.count"),
    ("transform.h", "if (i < k - 2) sum -=", "if (i < k - 3) sum -="),
]


def build(folder):
    command = [sys.executable, "setup.py", "build_ext", "--inplace"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)


def first_failure(folder):
    """What stopped the tests, or None if they pass."""
    command = [sys.executable, "-m", "pytest", "-x", "--tb=no", "-rfE"]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    try:
        done = subprocess.run(
            command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600
        )
    except subprocess.TimeoutExpired:
        return "a hang"
    failures = re.findall(r"^(?:FAILED|ERROR) (\S+::\w+)", done.stdout, re.MULTILINE)
    return (*failures, f"status {done.returncode}")[0] if done.returncode else None


def main(names):
    missed = []
    resource.setrlimit(resource.RLIMIT_AS, (10 << 30, 10 << 30))  # a mutant may grow without end
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "copy")
        shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "build", "*.so"))
        build(folder)
        if failure := first_failure(folder):
            sys.exit(f"the tests fail with nothing planted: {failure}")
        for name, right, wrong in MUTANTS:
            if names and name not in names:
                continue
            file = folder / "cython_src" / name
            source = file.read_text(encoding="utf-8")
            if source.count(right) != 1:
                sys.exit(f"{name} no longer has {right!r} exactly once")
            file.write_text(source.replace(right, wrong), encoding="utf-8")
            build(folder)
            failure = first_failure(folder)
            print(f"{name}: {failure or 'NOT NOTICED'}", flush=True)
            missed += [name] * (failure is None)
            file.write_text(source, encoding="utf-8")
    sys.exit(f"not noticed: {missed}" if missed else 0)


if __name__ == "__main__":
    main(sys.argv[1:])
