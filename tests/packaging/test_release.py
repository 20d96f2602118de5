"""What makes a build a release."""

import hashlib
import re
import tomllib
from pathlib import Path

import pytest

import notices
import windows_runtime

ROOT = Path(__file__).parents[2]


def test_only_the_pinned_runtime_makes_a_release(tmp_path, monkeypatch):
    (other := tmp_path / "other.zip").write_bytes(b"another runtime")
    assert not windows_runtime.is_release(other) and not windows_runtime.is_release(None)
    with pytest.raises(SystemExit, match="pinned hash"):
        windows_runtime.fetch(tmp_path, other.as_uri())
    monkeypatch.setattr(windows_runtime, "SHA256", hashlib.sha256(b"another runtime").hexdigest())
    assert windows_runtime.is_release(windows_runtime.fetch(tmp_path, other.as_uri()))


def test_every_dependency_is_pinned_by_a_hash():
    pinned = re.findall(r"^(\w+)==\S+ \\\n +--hash", (ROOT / "packaging/pins/bundled.txt").read_text(), re.MULTILINE)
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert {re.match(r"[\w-]+", each)[0].lower().replace("-", "_") for each in needed} <= set(pinned)


def test_a_packages_notices_include_its_crates(tmp_path):
    (info := tmp_path / "reader-1.0.dist-info").joinpath("licenses").mkdir(parents=True)
    (info / "licenses/zlib.txt").write_text("As is.")
    crate = '{"name": "zip", "version": "2", "licenses": [{"expression": "MIT"}]}'
    (info / "reader.cyclonedx.json").write_text(f'{{"components": [{crate}]}}')
    (_, licence), (_, crates) = notices.of_package(info)
    assert licence == "As is." and crates.startswith("zip 2: MIT.")
