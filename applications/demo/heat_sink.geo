// An aluminium heat sink with a copper core in its base. Lengths are in metres.
SetFactory("OpenCASCADE");
mm = 1e-3;

Box(1) = {0, 0, 0, 50 * mm, 40 * mm, 8 * mm};
For fin In {0:4}
  Box(2 + fin) = {fin * 11.75 * mm, 0, 8 * mm, 3 * mm, 40 * mm, 22 * mm};
EndFor
BooleanUnion(10) = {Volume{1}; Delete;}{Volume{2:6}; Delete;};
Cylinder(11) = {25 * mm, 20 * mm, 0, 0, 0, 6 * mm, 10 * mm};
BooleanDifference(12) = {Volume{10}; Delete;}{Volume{11};};
BooleanFragments{Volume{11, 12}; Delete;}{}

gap = 0.1 * mm;
Physical Volume("copper", 1) = {11};
Physical Volume("aluminium", 2) = {12};
Physical Surface("chip", 1) = Surface In BoundingBox{15 * mm - gap, 10 * mm - gap, -gap,
                                                     35 * mm + gap, 30 * mm + gap, gap};
exposed() = Abs(CombinedBoundary{Volume{11, 12};});
exposed() -= Surface In BoundingBox{-gap, -gap, -gap, 50 * mm + gap, 40 * mm + gap, gap};
Physical Surface("air", 2) = exposed();

Mesh.MeshSizeMax = 1.8 * mm;
Mesh.ElementOrder = 2;
