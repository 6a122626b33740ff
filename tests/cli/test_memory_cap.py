"""Under a cap on its memory, the command gives its usual answer or a clear refusal."""

import sys
import zipfile
from pathlib import Path

import pytest

from ifc_plomb.ifc.container import MAX_FILE_BYTES
from tests.files.support import step
from tests.support.command import plomb, python

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads its own size from /proc")

# The command, with 100 MiB to spare once it is imported.
CAPPED = """
import os, resource
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import ifc_plomb.api.job, ifc_plomb.pipeline
from ifc_plomb.cli import main

with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 100 * 1024**2
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
main()
"""


def cyclic(path):
    path.write_text(step("#1=IFCLOCALPLACEMENT(#2,$);#2=IFCLOCALPLACEMENT(#1,$);"))


def oversized(path):
    with path.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)


def zip_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("a.ifc", "w") as member:
        member.writelines(b" " * 1024**2 for _ in range(150))


def too_much_to_parse(path):
    path.write_text(step("".join(f"#{i}=IFCCARTESIANPOINT((0.,0.,{i}.));\n" for i in range(1, 500_000))))


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (cyclic, "is cyclic"),
        (oversized, "the limit is 2 GiB"),
        (zip_bomb, "too large once unzipped"),
        (too_much_to_parse, "too large for the memory at hand"),
    ],
)
def test_a_refusal_names_its_cause(write, cause, tmp_path):
    write(tmp_path / "model.ifc")
    call = python("-c", CAPPED, "size", tmp_path / "model.ifc", text=True)
    assert call.returncode == 2
    assert cause in call.stderr


def test_a_model_that_just_fits_is_sized_as_usual(model):
    assert plomb("size", model, "-o", "usual.ifc").status == 0
    assert python("-c", CAPPED, "size", model, "-o", "capped.ifc").returncode == 0
    assert Path("capped.ifc").read_bytes() == Path("usual.ifc").read_bytes()
