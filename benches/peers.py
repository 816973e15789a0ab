"""The release build beside shapely and Open CASCADE.

    pip install numpy scipy shapely trimesh cadquery-ocp
    python benches/peers.py drawings | meshes | cad FILE...
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely
import trimesh
from numpy.typing import NDArray
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.IGESControl import IGESControl_Reader
from OCP.Message import Message, Message_Gravity
from OCP.STEPControl import STEPControl_Reader
from OCP.StlAPI import StlAPI_Writer
from OCP.TopoDS import TopoDS_Shape
from scipy.spatial import cKDTree

PROGRAM = os.environ.get("KNOTWORK", "target/release/knotwork")
# In radians. It is Knotwork's own limit when a tolerance is given.
TURN = 1.0
# As a share of the size. A model with flat faces has no deviation, and a tolerance must be above 0.
FINEST = 1e-5


def fastest(work: Callable[[], object], runs: int = 3) -> float:
    """In seconds. Anything else on the machine only adds to a time."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def run(*arguments: object) -> str:
    return subprocess.run([PROGRAM, *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def megabytes(*arguments: object) -> float:
    """The peak, by GNU time."""
    result = subprocess.run(["time", "-f", "%M", PROGRAM, *map(str, arguments)], capture_output=True, text=True)
    return int(result.stderr.split()[-1]) / 1024


def write(path: Path, objects: list[dict[str, object]]) -> Path:
    path.write_text(json.dumps({"format": "knotwork", "version": 1, "objects": objects}))
    return path


def short_lines(count: int) -> NDArray[np.float64]:
    """Each crosses about one other, however many there are."""
    random = np.random.default_rng(1)
    starts = random.uniform(0, 5 * count**0.5, (count, 2))
    return np.stack([starts, starts + random.uniform(-8, 8, (count, 2))], axis=1)


def drawings(folder: Path) -> None:
    paths = [
        write(folder / f"{count}.knot", [{"kind": "bezier", "points": line.tolist()} for line in short_lines(count)])
        for count in (1000, 10_000)
    ]
    for operation in ["cut", "reverse", "move 1 2", "rotate 30", "offset 0.5 --tolerance 0.01", "elevate", "to nurbs",
                      "join --tolerance 0.1", "mirror 1,0,0 --follow", "extrude 0 0 1"]:
        calls = [("edit", path, folder / "out.knot", *operation.split()) for path in paths]
        few, many = (fastest(lambda: run(*call)) for call in calls)
        small, large = (megabytes(*call) for call in calls)
        print(f"{operation}: {many:.2f} s for 10,000 lines; {many / few:.1f} times the time and "
              f"{large / small:.1f} times the memory of 1,000", flush=True)
    lines = shapely.multilinestrings(shapely.linestrings(short_lines(10_000)))
    print(f"shapely cuts them in {fastest(lambda: shapely.node(lines)):.2f} s")


def by_open_cascade(source: Path, stl: Path, tolerance: float) -> None:
    reader = IGESControl_Reader() if source.suffix.lower() in (".igs", ".iges") else STEPControl_Reader()
    reader.ReadFile(str(source))
    reader.TransferRoots()
    shape: TopoDS_Shape = reader.OneShape()
    BRepMesh_IncrementalMesh(shape, tolerance, False, TURN, True)
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    writer.Write(shape, str(stl))


def count_and_deviation(stl: Path, samples: NDArray[np.float64]) -> tuple[int, float]:
    """The triangles, and the furthest that a sample of the surface is from them."""
    triangles = trimesh.load(stl, process=False).triangles
    centers = triangles.mean(axis=1)
    radii = np.linalg.norm(triangles - centers[:, None], axis=2).max(axis=1)
    nearest = cKDTree(centers).query(samples)[0]
    for triangle, near in zip(triangles, cKDTree(samples).query_ball_point(centers, 1.1 * radii)):
        if near:
            feet = trimesh.triangles.closest_point(np.broadcast_to(triangle, (len(near), 3, 3)), samples[near])
            nearest[near] = np.fmin(nearest[near], np.linalg.norm(feet - samples[near], axis=1))
    return len(triangles), float(nearest.max())


def meshes(folder: Path) -> None:
    x, y = np.mgrid[:30, :30].astype(float)
    heights = {
        "one bump": 3.0 * ((x == 9) & (y == 20)),
        "bumpy": np.random.default_rng(1).uniform(-0.5, 0.5, x.shape),
        "smooth": 4 * np.sin(x / 5) * np.cos(y / 7),
    }
    for name, z in heights.items():
        net = {"kind": "bspline-surface", "degree": 3, "knots": "open-uniform", "points": np.dstack([x, y, z]).tolist()}
        design = write(folder / "net.knot", [net])
        run("convert", design, folder / "net.step")
        samples = np.loadtxt(run("eval", design, "--samples", 500).splitlines()[1:], delimiter=",")[:, 3:]
        for tolerance in (0.05, 0.01):
            by_open_cascade(folder / "net.step", folder / "theirs.stl", tolerance)
            theirs, deviation = count_and_deviation(folder / "theirs.stl", samples)
            run("convert", design, folder / "ours.stl", "--tolerance", deviation)
            ours, own = count_and_deviation(folder / "ours.stl", samples)
            print(f"{name}: Knotwork {ours} triangles within {own:.4f}, Open CASCADE {theirs} within {deviation:.4f}; "
                  f"{ours / theirs:.2f} times as many", flush=True)


def by_knotwork(source: Path, stl: Path, tolerance: float) -> None:
    run("convert", source, stl, "--tolerance", tolerance)


def model_size(mesh: Callable[[Path, float], object], stl: Path) -> float:
    """In the program's own units. The coarsest mesh only gives the tolerance for one that shows the size."""
    mesh(stl, 1e9)
    mesh(stl, 1e-3 * trimesh.load(stl, process=False).scale)
    return trimesh.load(stl, process=False).scale


def reached(mesh: Callable[[Path, float], object], folder: Path, tolerance: float) -> float:
    """The deviation of a program's mesh from the corners of its own much finer one, which lie on the model."""
    mesh(folder / "fine.stl", tolerance / 20)
    corners = np.unique(trimesh.load(folder / "fine.stl", process=False).vertices, axis=0)
    mesh(folder / "mesh.stl", tolerance)
    return count_and_deviation(folder / "mesh.stl", corners)[1]


def cad(folder: Path, files: list[Path]) -> None:
    """Open CASCADE is asked for a thousandth of the model's size, and Knotwork for what that really reaches."""
    totals = np.zeros(2)
    stl = folder / "mesh.stl"
    for source in files:
        knotwork = partial(by_knotwork, source)
        open_cascade = partial(by_open_cascade, source)
        # Open CASCADE turns every file into millimetres, and Knotwork keeps its units.
        try:
            our_size = model_size(knotwork, stl)
        except subprocess.CalledProcessError:
            print(f"{source.name}: left out, since it has no surfaces")
            continue
        their_size = model_size(open_cascade, stl)
        if trimesh.load(stl, process=False).is_empty:
            print(f"{source.name}: left out, since Open CASCADE meshes nothing of it")
            continue
        theirs = reached(open_cascade, folder, 1e-3 * their_size) / their_size
        asked = max(theirs, FINEST)
        ours = reached(knotwork, folder, asked * our_size) / our_size
        times = np.array([
            fastest(lambda: knotwork(stl, asked * our_size)),
            fastest(lambda: open_cascade(stl, 1e-3 * their_size)),
        ])
        totals += times
        print(f"{source.name}: Knotwork {times[0]:.3f} s within {ours:.1e} of the size, Open CASCADE {times[1]:.3f} s "
              f"within {theirs:.1e}, ratio {times[1] / times[0]:.1f}", flush=True)
    print(f"all: Knotwork {totals[0]:.2f} s, Open CASCADE {totals[1]:.2f} s, ratio {totals[1] / totals[0]:.1f}")


def main() -> None:
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    with tempfile.TemporaryDirectory() as name:
        match sys.argv[1:]:
            case ["drawings"]:
                drawings(Path(name))
            case ["meshes"]:
                meshes(Path(name))
            case ["cad", *files]:
                cad(Path(name), [Path(file) for file in files])
            case _:
                sys.exit(__doc__)


if __name__ == "__main__":
    main()
