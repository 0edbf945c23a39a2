"""Coppice Writer on Shell against the vtk wheel's writers, each form beside the same form."""

from pathlib import Path

from driver import Bench, Figures

RAW = {"DataMode": 2, "EncodeAppendedData": False}

# A label, an extension, Coppice's settings and the wheel's.
FORMS: list[tuple[str, str, Figures, Figures]] = [
    (".htg, each side's defaults", "htg", {}, {}),
    (".htg, inline zlib level 1", "htg", {}, {"DataMode": 1, "CompressionLevel": 1}),
    (
        ".htg, appended LZ4",
        "htg",
        {"DataMode": 2, "CompressorType": 2},
        RAW | {"CompressorType": 2},
    ),
    (
        ".htg, appended raw",
        "htg",
        {"DataMode": 2, "CompressorType": 0},
        RAW | {"CompressorType": 0},
    ),
    ("VTKHDF, zlib level 1", "vtkhdf", {}, {"CompressionLevel": 1}),
    ("VTKHDF, raw", "vtkhdf", {"CompressorType": 0}, {"CompressionLevel": 0}),
]


def compare(bench: Bench, masked: bool, forms: list[tuple[str, str, Figures, Figures]]) -> None:
    files = [
        {
            str(bench.scratch / f"{side}{n}.{form[1]}"): form[2 + side]
            for n, form in enumerate(forms)
        }
        for side in (0, 1)
    ]
    grid: Figures = {"levels": 7, "masked": masked}
    ours = bench.coppice("writer_coppice.py", threads=2, files=files[0], **grid)
    peer = bench.peer("writer_peer.py", files=files[1], others=list(files[0]), **grid)
    print(f"Shell, 7 levels{', half masked' * masked}, 2 threads, beside VTK {peer['version']}")
    for (label, *_), our_path, peer_path in zip(forms, *files):
        found, expected = peer["contents"][our_path], peer["contents"][peer_path]
        bench.same("The cell count", found["cells"], expected["cells"])
        bench.same("The checksum", found["checksum"], expected["checksum"], 1e-6)
        mine, theirs = ours[our_path], peer[peer_path]
        sizes = f"{mine['size'] / 1e6:.1f} and {theirs['size'] / 1e6:.1f} MB"
        bench.show(f"{label}, {sizes}", mine, theirs)
        bench.target("times the wheel", theirs["seconds"] / mine["seconds"], least=3)
        for path in (our_path, peer_path):
            Path(path).unlink()


def run(bench: Bench) -> None:
    compare(bench, False, FORMS)
    compare(bench, True, [FORMS[0], FORMS[3], FORMS[5]])
