"""Mutate record and case files, and report anything but a result or a refusal.

python tests/support/fuzz_readers.py SECONDS
"""

import random
import sys
import tempfile
import time
import traceback
import warnings
from itertools import pairwise
from pathlib import Path
from typing import get_args

import numpy as np
from random_tables import random_table
from record_files import WRITERS, zipped

from wallquake import InputError, make_case, read_record
from wallquake.models.files.case_file import template
from wallquake.models.parts.motion import Layout
from wallquake.study.plan import read_study

JUNK = [
    b"",
    b"0",
    b"-1",
    b"1e308",
    b"1e-320",
    b"9" * 30,
    b"nan",
    b"\n",
    b",",
    b";",
    b'"',
    b"[",
    b"[]",
    b"{}",
    b"=",
    b"\x00",
]
JUNK += [b"\xff", b"true", b"(8F0.1)", b"dt=0", b"NPTS", b"'x'", b"[[1]]", b"[[0,0],[0,0],[0,0]]", b"\n1 0.5\n"]
JUNK += [
    b"\t",
    b"|",
    b"\n\n",
    b"\n# UD\n",
    b"1,234",
    b"1D5",
    b"(",
    b"\ntime\n",
    b"12:00:00",
    "竖向".encode(),
    b"-1e308",
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 4)):
        kind, at = chance.random(), chance.randrange(len(data) + 1)
        if kind < 0.5:
            words = data.split(b" ")
            i = chance.randrange(len(words))
            words[i] = chance.choice(JUNK) + b"".join(words[i].partition(b"\n")[1:])
            data = b" ".join(words)
        elif kind < 0.75:
            lines = data.split(b"\n")
            lines[chance.randrange(len(lines))] = chance.choice([b"", chance.choice(lines)])
            data = b"\n".join(lines)
        else:
            data = data[:at] + chance.choice(JUNK) + data[at + chance.choice([0, 1, 9, 10**6]) :]
    return data


FLAGS = [{}, {"units": "gal"}, {"dt": 0.01}, {"skip_rows": 0}, {"skip_rows": 2}, {"channel": "E"}, {"sheet": 1}]
FLAGS += [{"layout": name} for name in get_args(Layout)] + [{"decimal": "comma"}, {"decimal": "point"}]
SLOW = 2.0  # CPU seconds, for a file of a few kB


def record_samples():
    formats = [write(100 * np.sin(np.arange(24)), 0.01).encode() for write in WRITERS.values()]
    tables = [made.content for made in map(random_table, range(400)) if len(made.channels[0]) == 24]
    return [*formats * 3, *tables, *(zipped({"a": a, "b.zip": zipped({"b": b})}) for a, b in pairwise(formats[:6]))]


def place(error):
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if "site-packages" not in frame.filename]
    return f"{Path(frames[-1].filename).name}:{frames[-1].lineno}"


def is_ours(error):
    """A refusal names its cure after a semicolon; a ValueError from a library does not."""
    return "; " in str(error) or "validation error" in str(error)


def main(seconds):
    """`seconds` are of CPU."""
    chance, crashes, tries = random.Random(seconds), {}, 0

    def read(path):
        flags = chance.choice(FLAGS[:3]) | (chance.choice(FLAGS) if chance.random() < 0.4 else {})
        record = read_record(path, **flags)
        assert np.isfinite(record.acceleration).all()
        assert record.pga > 0
        assert record.dt > 0

    full = "\n".join(line[2:] if line.startswith("# ") and " = " in line else line for line in template().splitlines())
    outline = (
        "[wall]\noutline = [[ 0 , 0 ], [ 2 , 0 ], [ 2 , 4 ], [ 1 , 4 ]]\n[fill]\nsurface = [[ 3 , 0 ], [ 9 , -3 ]]"
    )
    study = "heights = [ 4 ]\npgas = [ 0.1 ]\nfoundations = [ { preset = 'gravel' , vs = 900 } ]\nrecords = [ 'a' ]"
    settings = [(make_case, full), (make_case, full), (make_case, outline), (read_study, study)]
    samples = [(read, data) for data in record_samples()] + [(reader, text.encode()) for reader, text in settings * 5]
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="error"):
        path = Path(folder) / "sample"
        while (start := time.process_time()) < seconds:
            reader, data = chance.choice(samples)
            path.write_bytes(data := mutated(data, chance))
            tries += 1
            try:
                reader(path)
            except InputError as error:
                if isinstance(cause := error.__context__, ValueError) and not is_ours(cause):
                    crashes[place(cause)] = (repr(cause), data[:300])
            except Exception as error:
                crashes[place(error)] = (repr(error), data[:300])
            if time.process_time() - start > SLOW:
                crashes["slow"] = data[:300]
            if tries % 2000 == 0:
                print(f"{tries} files in {start:.0f} s", *crashes.items(), flush=True)
    print(f"{tries} files, {len(crashes)} kinds of crash", *crashes.items(), sep="\n")
    return bool(crashes)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1])))
