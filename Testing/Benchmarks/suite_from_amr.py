"""Coppice From AMR against the vtk wheel's vtkImageDataToHyperTreeGrid.

That takes only 2D colour images, and always merges equal pixels. Both sides build the same trees,
and Coppice also averages the coarse cells.
"""

from driver import Bench

# Kind, width, height, and levels below the roots: those that Coppice chooses by itself.
IMAGES = [("noise", 2048, 2048, 8), ("bands", 3001, 2003, 6), ("disc", 4096, 4096, 9)]
OTHERS = {
    "volume": ("volume", 256**3),
    "blocks": ("256 blocks on 4 levels", 4 * 128**3 - 3 * 64**3),
    "hexahedra": ("unstructured", 128**3),
}


def run(bench: Bench) -> None:
    ours = bench.coppice("from_amr_coppice.py", images=IMAGES)
    peer = bench.peer("from_amr_peer.py", images=IMAGES)
    print(f"From AMR on colour images, beside VTK {peer['version']}")
    for (kind, width, height, _), mine, theirs in zip(IMAGES, ours["images"], peer["images"]):
        bench.same("The cell count", mine["cells"], theirs["cells"])
        bench.same("The checksum of the leaves", mine["checksum"], theirs["checksum"])
        bench.show(f"{kind}, {width} x {height}: {mine['cells']:,} cells", mine, theirs)
        bench.target("times the wheel", theirs["seconds"] / mine["seconds"], least=10)
    print("From AMR in 3D, which has no peer")
    for name, (label, leaves) in OTHERS.items():
        bench.same("The leaf count", ours[name]["leaves"], leaves)
        bench.show(f"{label}: {leaves:,} leaves", ours[name])
