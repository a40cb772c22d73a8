"""The codecs, in the real numcodecs, Zarr and Dask. They are found by name, never imported."""

import hashlib
import json
from pathlib import Path
from typing import Any, Literal, TypeAlias

import dask.array
import distributed
import numcodecs
import numpy as np
import psutil
import pytest
import zarr
from zarr.codecs import BytesCodec, Crc32cCodec, TransposeCodec

import huffman_codec as hc
from support import field, flipped, fresh_python

Format: TypeAlias = Literal[2, 3]

DATA = field((250, 300), "<f4")
both_formats = pytest.mark.parametrize("zarr_format", [2, 3])

READ_BACK = """
import hashlib, sys, zarr
assert "huffman_codec" not in sys.modules
print(hashlib.sha256(zarr.open_array(sys.argv[1], mode="r")[...].tobytes()).hexdigest())
"""


def by_name(zarr_format: Format, **configuration: object) -> dict[str, Any]:
    if zarr_format == 2:
        return {"id": "huffman", **configuration}
    return {"name": "huffman", "configuration": configuration}


def create(path: Path, zarr_format: Format, **changes: Any) -> Any:  # noqa: ANN401
    settings: dict[str, Any] = {
        "shape": DATA.shape,
        "dtype": DATA.dtype,
        "chunks": (100, 150),
        "compressors": by_name(zarr_format),
    }
    return zarr.create_array(path, zarr_format=zarr_format, **settings | changes)


def first_chunk(path: Path, zarr_format: Format) -> Path:
    return path / ("0.0" if zarr_format == 2 else "c/0/0")


@both_formats
def test_a_fresh_process_reads_the_store(tmp_path: Path, zarr_format: Format) -> None:
    create(tmp_path, zarr_format)[...] = DATA
    assert fresh_python(READ_BACK, tmp_path) == hashlib.sha256(DATA.tobytes()).hexdigest()


@both_formats
@pytest.mark.parametrize("dtype", ["<f4", ">i2", "c16"])
def test_a_chunk_is_the_frame_of_its_array(tmp_path: Path, zarr_format: Format, dtype: str) -> None:
    data = field(DATA.shape, dtype)
    compressor = by_name(zarr_format, level=np.int8(1))
    create(tmp_path, zarr_format, dtype=dtype, compressors=compressor)[...] = data
    stored = data if zarr_format == 2 else data.astype(data.dtype.newbyteorder("<"))
    assert first_chunk(tmp_path, zarr_format).read_bytes() == hc.compress(stored[:100, :150], 1)
    metadata = json.loads((tmp_path / (".zarray" if zarr_format == 2 else "zarr.json")).read_text())
    written = metadata["compressor"] if zarr_format == 2 else metadata["codecs"][-1]
    assert written == by_name(zarr_format, level=1)


@pytest.mark.parametrize(
    ("zarr_format", "changes"),
    [
        (2, {"order": "F"}),
        (2, {"filters": [numcodecs.Delta("<i4")], "dtype": "<i4"}),
        (3, {"shards": (200, 300)}),
        (3, {"filters": [TransposeCodec(order=(1, 0))]}),
        (3, {"serializer": BytesCodec(endian="big")}),
        (3, {"compressors": [Crc32cCodec(), {"name": "huffman"}]}),
        *[(number, {"dtype": dtype}) for number in (2, 3) for dtype in ("?", "u1", "M8[s]")],
    ],
    ids=str,
)
def test_it_works_beside_other_settings(
    tmp_path: Path, zarr_format: Format, changes: dict[str, Any]
) -> None:
    array = create(tmp_path, zarr_format, **changes)
    data = DATA.astype("i8").astype(array.dtype)
    array[...] = data
    array[90:110, 7] = data[90:110, 7] = data[0, 0]
    assert np.array_equal(zarr.open_array(tmp_path)[...], data)


@both_formats
def test_strings_and_scalars_come_back(tmp_path: Path, zarr_format: Format) -> None:
    words = ["één", "", "three" * 99]
    create(tmp_path / "words", zarr_format, shape=(3,), chunks=(2,), dtype=str)[...] = words
    assert np.asarray(zarr.open_array(tmp_path / "words")[...]).tolist() == words
    create(tmp_path / "scalar", zarr_format, shape=(), chunks=())[...] = 2.5
    assert zarr.open_array(tmp_path / "scalar")[...] == 2.5


@both_formats
def test_a_damaged_chunk_is_an_error(tmp_path: Path, zarr_format: Format) -> None:
    array = create(tmp_path, zarr_format)
    array[...] = DATA
    chunk = first_chunk(tmp_path, zarr_format)
    chunk.write_bytes(flipped(chunk.read_bytes(), 13))
    with pytest.raises(hc.DamagedError, match="checksum"):
        array[0, 0]


@both_formats
def test_a_bad_configuration_is_refused_at_once(tmp_path: Path, zarr_format: Format) -> None:
    with pytest.raises(ValueError, match="level must be"):
        create(tmp_path, zarr_format, compressors=by_name(zarr_format, level=7))
    with pytest.raises(TypeError, match="shuffle"):
        create(tmp_path, zarr_format, compressors=by_name(zarr_format, shuffle=1))


@pytest.mark.parametrize("order", ["C", "F"])
def test_numcodecs_takes_and_fills_memory_as_it_lies(order: Literal["C", "F"]) -> None:
    codec = numcodecs.get_codec({"id": "huffman", "level": 3})
    assert numcodecs.get_codec(codec.get_config()) == codec
    data = DATA.copy(order)
    frame, out = codec.encode(data), np.empty_like(data)
    assert codec.decode(frame) == data.tobytes(order)
    assert codec.decode(frame, out) is out
    assert np.array_equal(out, data)
    for size in (data.nbytes - 1, data.nbytes + 1):
        with pytest.raises(hc.Error, match=f"out holds {size}"):
            codec.decode(frame, bytearray(size))


CUBE = field((4, 5, 6), "<f4")
LAYOUTS = {
    "rows of a transpose": CUBE[0].T[:2],
    "Fortran buffer": np.asfortranarray(CUBE).data,
    "strided buffer": CUBE.T[::2].data,
    "reversed transpose": CUBE.T[::-1, :, ::-1],
    "broadcast": np.broadcast_to(CUBE[0, 0], (3, 6)),
    "dates": CUBE.astype("i8").astype("M8[s]").T[1:3],
    "axis of length 1": CUBE.T[:3, :1],
    "columns": CUBE[..., ::2],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_numcodecs_scrambles_no_layout(layout: str) -> None:
    codec, data = numcodecs.get_codec({"id": "huffman"}), LAYOUTS[layout]
    values, chunk = np.asarray(data), codec.encode(data)
    assert codec.decode(chunk) == hc.decompress(chunk) == values.tobytes()
    for out in (np.empty_like(values), np.empty(values.shape, values.dtype)):
        assert np.array_equal(codec.decode(chunk, out), values)
    with pytest.raises(hc.Error, match="out holds"):
        codec.decode(chunk, np.empty((99, 99), values.dtype, order="F"))


def test_numcodecs_refuses_an_out_in_neither_order() -> None:
    codec, data = numcodecs.get_codec({"id": "huffman"}), CUBE.transpose(1, 0, 2)
    with pytest.raises(ValueError, match="not contiguous"):
        codec.decode(codec.encode(data), np.empty_like(data))


MIGRATE = """
import sys
from zarr.storage import LocalStore
from zarr.metadata.migrate_v3 import migrate_v2_to_v3, remove_metadata
from zarr.core.sync import sync
migrate_v2_to_v3(input_store=LocalStore(sys.argv[1]))
sync(remove_metadata(LocalStore(sys.argv[1]), 2))
"""


@pytest.mark.parametrize("changes", [{}, {"order": "F"}, {"dtype": ">f4"}], ids=str)
def test_a_store_migrates_to_format_3(tmp_path: Path, changes: dict[str, Any]) -> None:
    create(tmp_path, 2, compressors=by_name(2, level=3), **changes)[...] = DATA
    fresh_python(MIGRATE, tmp_path)
    metadata = json.loads((tmp_path / "zarr.json").read_text())
    assert metadata["codecs"][-1] == by_name(3, level=3)
    array = zarr.open_array(tmp_path, zarr_format=3)
    assert np.array_equal(array[...], DATA)
    array[...] = -DATA
    assert np.array_equal(array[...], -DATA)


def listening_addresses() -> set[str]:
    """Those of this process and its children."""
    family = [psutil.Process(), *psutil.Process().children(recursive=True)]
    sockets = [socket for process in family for socket in process.net_connections()]
    return {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}


def test_the_workers_of_a_cluster_write_and_read_a_store(tmp_path: Path) -> None:
    with (
        dask.config.set({"temporary-directory": str(tmp_path)}),
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            # With no dashboard the scheduler still serves HTTP, by default on a fixed port.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        workers = list(client.nthreads())
        assert len(workers) == 2
        assert listening_addresses() == {"127.0.0.1"}
        formats: list[Format] = [2, 3]
        for zarr_format, (writer, reader) in zip(formats, [workers, workers[::-1]], strict=True):
            path = tmp_path / f"format-{zarr_format}"
            source = dask.array.from_array(DATA, chunks=(100, 150))
            stored = source.store(create(path, zarr_format), lock=False, compute=False)
            client.compute(stored, workers=[writer], sync=True)
            back = client.compute(dask.array.from_zarr(str(path)), workers=[reader], sync=True)
            assert np.array_equal(back, DATA)
            assert first_chunk(path, zarr_format).read_bytes() == hc.compress(DATA[:100, :150])
