"""A damaged cache of compiled code mends itself."""

import os
import subprocess
import sys

SCRIPT = """
from wallquake.analysis.compiled.kernel import kernel

@kernel
def twice(x):
    return 2 * x + 1

print(twice(20), twice(0.5), sum(twice.__wrapped__.stats.cache_hits.values()))
"""
DAMAGE = [
    ("*.nbi", lambda data: b""),
    ("*.nbi", lambda data: data[: len(data) // 2]),
    ("*.nbc", lambda data: data[: len(data) // 2]),
    ("*.nbc", lambda data: data[:1000] + bytes(200) + data[1200:]),
]


def test_each_kind_of_damage_is_compiled_again_once(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "main.py").write_text("import script")

    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output([sys.executable, "main.py"], cwd=tmp_path, env=environment, text=True).split()

    assert run() == ["41", "2.0", "0"]
    for pattern, damaged in DAMAGE:
        for file in (tmp_path / "cache").rglob(pattern):
            file.write_bytes(damaged(file.read_bytes()))
        assert run() == ["41", "2.0", "0"]
    assert run() == ["41", "2.0", "2"]
