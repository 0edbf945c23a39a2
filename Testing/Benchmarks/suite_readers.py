"""Coppice Reader on Shell: full loads beside the vtk wheel, and limited loads beside full ones."""

from pathlib import Path

from driver import Bench, Figures

RAW = {"EncodeAppendedData": False}
BOX = [0.5, 0.7, -0.1, 0.1, -0.1, 0.1]

# A label, an extension, the wheel's settings, and how many times as fast Coppice must be.
Form = tuple[str, str, Figures, float]
FORMS: list[Form] = [
    (".htg, appended base64 zlib", "htg", {}, 2),
    (".htg, inline zlib", "htg", {"DataMode": 1}, 2),
    (".htg version 1, inline zlib", "htg", {"DataMode": 1, "DataSetMajorVersion": 1}, 2),
    (".htg, appended LZ4", "htg", RAW | {"CompressorType": 2}, 2),
    (".htg, appended LZMA", "htg", RAW | {"CompressorType": 3, "CompressionLevel": 1}, 2),
    (".htg, appended raw", "htg", RAW | {"CompressorType": 0}, 1),
    (".htg, inline uncompressed", "htg", {"DataMode": 1, "CompressorType": 0}, 1),
    ("VTKHDF, zlib", "vtkhdf", {"CompressionLevel": 4}, 2),
    ("VTKHDF, raw", "vtkhdf", {}, 1),
]
# The wheel takes minutes over version 2 in ASCII, even on a small grid.
ASCII: Form = (".htg version 1, ASCII", "htg", {"DataMode": 0, "DataSetMajorVersion": 1}, 1)


def same(bench: Bench, what: str, ours: Figures, theirs: Figures) -> None:
    for key in ("cells", "leaves", "checksum", "visible"):
        if key in theirs:
            bench.same(f"{what}: {key}", ours[key], theirs[key])


def full_loads(bench: Bench, levels: int, forms: list[Form]) -> None:
    files = {str(bench.scratch / f"read{n}.{form[1]}"): form[2] for n, form in enumerate(forms)}
    peer = bench.peer("readers_peer.py", levels=levels, files=files)
    ours = bench.coppice("readers_coppice.py", threads=2, paths=list(files))
    print(f"Shell, {levels} levels, as VTK {peer['version']} writes it; cached files, 2 threads")
    for (label, _, _, least), path in zip(forms, files):
        same(bench, label, ours[path], peer[path])
        bench.show(f"{label}, {Path(path).stat().st_size / 1e6:.1f} MB", ours[path], peer[path])
        bench.target("times the wheel", peer[path]["seconds"] / ours[path]["seconds"], least=least)
        Path(path).unlink()


def limited_loads(bench: Bench, levels: int) -> None:
    paths = [str(bench.scratch / f"large.{extension}") for extension in ("htg", "vtkhdf")]
    ours = bench.coppice(
        "readers_coppice.py", threads=2, paths=paths, levels=levels, depth=3, box=BOX
    )
    print(f"Shell, {levels} levels, as Coppice Writer writes it; cached files, 2 threads")
    for path in paths:
        loads = ours[path]
        for case, label in (("whole", "all"), ("top", "4 levels"), ("box", "a box")):
            load = loads[case]
            same(bench, label, load, ours[case])
            size = f"{load['cells']:,} cells, {load['read'] / 1e6:.1f} MB"
            bench.show(f"{Path(path).suffix}, {label}: {size}", load)
        part = 100 * loads["top"]["read"] / loads["whole"]["read"]
        bench.target("4 levels: percent of the full load's bytes", part, most=1)
        Path(path).unlink()


def run(bench: Bench) -> None:
    full_loads(bench, 7, FORMS)
    full_loads(bench, 5, [ASCII])
    limited_loads(bench, 10)
