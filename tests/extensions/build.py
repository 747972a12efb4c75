"""Build the two modules into the current folder, as an outside project would."""

import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

import vzeck

for name in ("from_c.c", "from_cython.pyx"):
    shutil.copy(Path(__file__).with_name(name), name)

include = [vzeck.get_include()]
strict = ["-std=c99", "-Wall", "-Werror"]
setup(
    ext_modules=[
        Extension("from_c", ["from_c.c"], include_dirs=include, extra_compile_args=strict),
        *cythonize(
            [Extension("from_cython", ["from_cython.pyx"], include_dirs=include)],
            include_path=include,
        ),
    ],
    script_args=["-q", "build_ext", "--inplace"],
)
