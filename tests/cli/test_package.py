import subprocess
import sys
import zipfile

import pytest

from tests.support.program import ROOT


@pytest.mark.slow
def test_the_wheel_alone_runs_a_drill_in_four_languages_from_another_folder(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    # A script's own folder comes first on the path, ahead of the editable install.
    program = [sys.executable, tmp_path / "site" / "main.py"]
    played = subprocess.run([*program, "drill", "earthquake"], capture_output=True, check=True)
    assert all(word in played.stdout.decode() for word in ("orange", "نارنجی", "病院", "שעות"))
    assert subprocess.run([*program, "init"], capture_output=True).returncode == 0
