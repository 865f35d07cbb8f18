import gzip
from pathlib import Path

import pytest
from kbctl_cluster.parcel import Parcel, ParcelError, includes

TEXT = """% include('line comment').
/* include('block
   comment'). */
cnf('50% include(', axiom, p("include('object')")).
include /* why not */ ( 'it\\'s é.ax', [a] ).
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("wrap", [bytes, gzip.compress])
def test_includes_are_found_however_the_file_was_saved(encoding, wrap):
    assert includes(wrap(TEXT.encode(encoding))) == ["it's é.ax"]


def test_a_parcel_unpacks_without_the_originals(tmp_path):
    (tmp_path / "from/problems").mkdir(parents=True)
    (tmp_path / "from/problems/main.p").write_text("include('../shared.ax').")
    (tmp_path / "from/shared.ax").write_text("cnf(a, axiom, p).")
    parcel = Parcel.pack(tmp_path / "from/problems/main.p")
    (tmp_path / "from").rename(tmp_path / "gone")
    parcel.unpack(tmp_path / "to")
    beside = (tmp_path / "to" / parcel.main).parent
    assert (beside / "../shared.ax").read_text() == "cnf(a, axiom, p)."


@pytest.mark.parametrize("name", ["{folder}/a.ax", "../" * 40 + "{folder}/a.ax"])
def test_an_include_that_would_name_a_file_of_the_worker_is_refused(tmp_path, name):
    (tmp_path / "main.p").write_text(f"include('{name.format(folder=tmp_path)}').")
    with pytest.raises(ParcelError):
        Parcel.pack(tmp_path / "main.p")


def test_two_files_that_would_overwrite_each_other_are_refused(tmp_path):
    (tmp_path / "far/inner").mkdir(parents=True)
    (tmp_path / "link").symlink_to("far/inner")
    (tmp_path / "a.ax").write_text("cnf(a, axiom, p).")
    (tmp_path / "far/a.ax").write_text("cnf(a, axiom, q).")
    (tmp_path / "main.p").write_text("include('a.ax'). include('link/../a.ax').")
    with pytest.raises(ParcelError, match="symbolic link"):
        Parcel.pack(tmp_path / "main.p")


def test_nothing_is_unpacked_outside_the_root(tmp_path):
    with pytest.raises(ParcelError):
        Parcel(Path("a"), None, {Path("x/../../a"): b""}).unpack(tmp_path / "root")
    assert not (tmp_path / "a").exists()
