"""Small files in every format, written by gmsh, meshio, tifffile and NumPy where they can."""

import base64
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import meshio
import numpy
import tifffile
from PIL import Image

# The unit square, whose left quarter is 'thin' and whose rest is 'wide'.
SQUARE = """
Point(1) = {0, 0, 0}; Point(2) = {0.25, 0, 0}; Point(3) = {1, 0, 0};
Point(4) = {1, 1, 0}; Point(5) = {0.25, 1, 0}; Point(6) = {0, 1, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Curve Loop(2) = {7, -4, -3, -2};
Plane Surface(1) = {1}; Plane Surface(2) = {2};
Mesh.MeshSizeMax = 0.4;
"""
GROUPS = """
Physical Surface("thin", 5) = {1}; Physical Surface("wide", 6) = {2};
Physical Surface("both", 7) = {1, 2};
Physical Curve("côté gauche", 11) = {6}; Physical Curve(12) = {3};
Physical Curve("ends", 13) = {3, 6}; Physical Curve("seam", 14) = {7}; Physical Point(1) = {1};
"""
BALL = 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.6;'

# Two triangles of opposite orientation, a line on each end, and an unused point.
POINTS = numpy.array([[0, 0, 2], [1, 0, 2], [9, 9, 9], [1, 1, 2], [0, 1, 2]], dtype=float)
TRIANGLES, LINES = [[0, 1, 3], [0, 4, 3]], [[0, 4], [1, 3]]

ABAQUS = """*Heading
** A cube of side 2 in five tetrahedra, moved and turned by its instance.
*Part, name=Block
*Node
10, 0., 0., 0.
20, 2., 0., 0.
30, 2., 2., 0.
40, 0., 2., 0.
50, 0., 0., 2.
60, 2., 0., 2.
70, 2., 2., 2.
80, 0., 2., 2.
*Element, type=DC3D4, elset=Corners
1, 10, 20, 40, 50
2, 30, 40,
   20, 70
3, 60, 50, 70, 20
4, 80, 70, 50, 40
*ELEMENT, TYPE=C3D4
9, 20, 40, 50, 70
*Elset, elset=Core
9,
*Elset, elset=_bottom, generate
1, 2, 1
*Nset, nset=Top, generate
10, 80, 1
*Solid Section, elset=CORE, material=Gold
*End Part
*Assembly, name=Assembly
*Instance, name=Block-1, part=Block
1., 0., 0.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Nset, nset=Top, instance=Block-1
50, 60, 70, 80
*Surface, type=ELEMENT, name=Bottom
Block-1._bottom, S1
*End Assembly
"""
SURFACES = """*Surface, name=Skin
Corners,
*Surface, name=Dots, type=node
10,
*Surface, name=Both, combine=union
Skin, Bottom
*Nset, nset=Skin, elset=Core
*Tie
"""


def gmsh(folder, name, script, *options):
    (folder / "model.geo").write_text(script, encoding="utf-8")
    subprocess.run(
        ["gmsh", "-v", "1", "-3", "model.geo", "-o", name, *options], cwd=folder, check=True
    )
    (folder / "model.geo").unlink()
    return folder / name


def gmsh_squares(folder):
    return [
        gmsh(
            folder,
            f"square-{version}{len(binary)}.msh",
            SQUARE + GROUPS,
            "-format",
            version,
            *binary,
        )
        for version in ("msh22", "msh41")
        for binary in ([], ["-bin"])
    ]


def two_triangles(array="material"):
    return meshio.Mesh(
        POINTS,
        [("triangle", TRIANGLES), ("line", LINES)],
        cell_data={array: [[5, 6], [11, 12]]},
        point_data={"v": POINTS},
    )


def appended_vtu(encoding, compressed, order="<"):
    arrays = [
        ("Float32", POINTS.astype(order + "f4")),
        ("Int32", numpy.array(sum(TRIANGLES + LINES, []), order + "i4")),
        ("Int64", numpy.array([3, 6, 8, 10], order + "i8")),
        ("UInt8", numpy.array([5, 5, 3, 3], "u1")),
        ("Float64", numpy.array([5, 6, 11, 12], order + "f8")),
    ]
    data, tags = b"", []
    for name, (kind, values) in zip(
        ["p", "connectivity", "offsets", "types", "MaterialID"], arrays
    ):
        tags.append(
            f'<DataArray type="{kind}" Name="{name}" format="appended" '
            f'NumberOfComponents="{3 if name == "p" else 1}" offset="{len(data)}"/>'
        )
        body = zlib.compress(values.tobytes()) if compressed else values.tobytes()
        sizes = [1, 32768, values.nbytes, len(body)] if compressed else [len(body)]
        for part in (struct.pack(f"{order}{len(sizes)}Q", *sizes), body):
            data += base64.b64encode(part) if encoding == "base64" else part
    compressor = 'compressor="vtkZLibDataCompressor"' if compressed else ""
    return (
        (
            f'<VTKFile type="UnstructuredGrid" header_type="UInt64" {compressor} byte_order='
            f'"{"Little" if order == "<" else "Big"}Endian"><UnstructuredGrid>'
            f'<Piece NumberOfPoints="5" NumberOfCells="4"><Points>{tags[0]}</Points>'
            f'<Cells>{"".join(tags[1:4])}</Cells><CellData>{tags[4]}</CellData></Piece>'
            f'</UnstructuredGrid><AppendedData encoding="{encoding}">\n_'
        ).encode()
        + data
        + b"\n</AppendedData></VTKFile>\n"
    )


def triangle_files(folder):
    """The two triangles, with the materials 5 and 6 and the boundaries 11 and 12."""
    mesh = two_triangles()
    for binary in (False, True):
        for version in ("4.2", "5.1"):
            meshio.vtk.write(folder / f"two-{version}-{binary}.vtk", mesh, version, binary=binary)
    meshio.vtu.write(folder / "two-ascii.vtu", mesh, binary=False)
    meshio.vtu.write(folder / "two-inline.vtu", mesh, compression=None)
    meshio.vtu.write(folder / "two-zlib.vtu", two_triangles("gmsh:physical"))
    (folder / "two-raw.vtu").write_bytes(appended_vtu("raw", False, ">"))
    (folder / "two-raw-zlib.vtu").write_bytes(appended_vtu("raw", True))
    (folder / "two-base64.vtu").write_bytes(appended_vtu("base64", True))
    meshio.write(folder / "two-medit.mesh", two_triangles("medit:ref"))
    return sorted(folder.glob("two-*"))


def greys(dim):
    return numpy.random.default_rng(dim).integers(1, 100, (5, 18, 20)[-dim:])


def image_files(folder, dim):
    values = greys(dim)
    for kind in ("u1", ">u2", "i4", "i8", "f2", ">f4", "f8"):
        for order in "CF" if kind in ("u1", "f8") else "C":
            numpy.save(folder / f"{dim}d-{kind[-2:]}{order}.npy", values.astype(kind, order=order))
    options = [
        ("u1", {"rowsperstrip": 4}),
        ("u2", {"compression": "zlib", "byteorder": ">"}),
        ("i2", {"tile": (16, 16)}),
        ("f4", {"compression": "zlib", "bigtiff": True}),
    ]
    for kind, keywords in options:
        tifffile.imwrite(folder / f"{dim}d-{kind}.TIF", values.astype(kind), **keywords)
    return sorted(folder.glob(f"{dim}d-*"))


def described_images(folder):
    values = greys(3).astype("u1")[:2, :4, :3]
    for kind in ("imagej", "ome"):
        metadata = {"axes": "ZYX", "spacing": 4, "PhysicalSizeZ": 4, "cf": 0, "c0": -1, "c1": 2}
        keywords = {kind: True, "metadata": metadata, "photometric": "minisblack"}
        tifffile.imwrite(folder / f"{kind}.tif", values, **keywords)
    tifffile.imwrite(folder / "rgb.tif", numpy.stack([values[0]] * 3, -1), photometric="rgb")
    for mode in ("L", "P", "RGBA"):
        Image.fromarray(values[0]).convert(mode).save(folder / f"{mode}.png")
    (values / 7).astype("<f4").tofile(folder / "floats.raw")


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir(exist_ok=True)
    gmsh_squares(target)
    gmsh(target, "parts.msh", SQUARE + GROUPS, "-order", "2", "-part", "2")
    triangle_files(target)
    image_files(target, 3)
    (target / "cube.inp").write_text(ABAQUS)
    (target / "wide.inp").write_text(ABAQUS + SURFACES, encoding="utf-16")
    described_images(target)
