"""What a type checker makes of `open`. Mypy checks this file, and nothing runs it."""

import csv
import gzip
import io
import json
import pickle
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import IO, BinaryIO, TextIO, assert_type

import numpy as np

import huffman_codec as hc


def modes(path: Path, mode: str) -> tuple[TextIO, IO[bytes], io.BufferedIOBase]:
    assert_type(hc.open(path, "rt"), io.TextIOWrapper)
    assert_type(hc.open(path, mode="wt", compresslevel=9, encoding="utf-8"), io.TextIOWrapper)
    assert_type(hc.open(path).read(), bytes)
    with hc.open(path, "rb", 5) as reader, hc.open(path, "wb", level=1) as writer:
        assert_type(reader.peek(1), bytes)
        assert_type(next(reader), bytes)
        assert_type(reader.readinto(bytearray(1)), int)
        assert_type(reader.raw.readall(), bytes)
        assert_type(reader.detach(), io.RawIOBase)
        writer.write("text")  # type: ignore[arg-type]
    hc.open(path, "rt").write(b"bytes")  # type: ignore[arg-type]
    hc.open(path, mode).close()
    return hc.open(path, "rt"), hc.open(path, "rb"), hc.open(path, "ab")


def file_objects(path: Path, binary: BinaryIO, generic: IO[bytes]) -> None:
    for source in (binary, generic):
        assert_type(hc.open(source, "rt"), io.TextIOWrapper)
    hc.open(path.open("rb"))
    hc.open(path.open("wb"), "wb")
    hc.open(path.open("rb", buffering=0), "rt")
    hc.open(io.BytesIO(), "wt")
    hc.open(sys.stdout.buffer, "wb")
    hc.open(gzip.GzipFile(path))
    with tempfile.NamedTemporaryFile() as temporary:
        hc.open(temporary, "wb")
    hc.open(3)  # type: ignore[call-overload]


def consumers(path: Path) -> None:
    with hc.open(path) as reader, hc.open(path, "wb") as writer:
        pickle.dump(pickle.load(reader), writer)
        np.save(writer, np.load(reader))
        shutil.copyfileobj(reader, writer)
        tarfile.TarFile(fileobj=reader)
        io.TextIOWrapper(reader)
        io.BufferedReader(reader)
    with hc.open(path, "rt") as text:
        json.load(text)
        csv.reader(text)
