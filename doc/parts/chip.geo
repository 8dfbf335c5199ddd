// A chip on its board, under a thermal interface layer, a lid and a heat sink. Lengths are in metres.
SetFactory("OpenCASCADE");
mm = 1e-3;

// The layers from the bottom up, each a square around the z axis.
widths[] = {40, 10, 10, 24, 40};
heights[] = {1.6, 0.5, 0.05, 1.5, 4};
z = -heights[0];
For layer In {0:4}
  half = widths[layer] / 2;
  Box(layer + 1) = {-half * mm, -half * mm, z * mm, 2 * half * mm, 2 * half * mm, heights[layer] * mm};
  z += heights[layer];
EndFor
For fin In {0:6}
  Box(10 + fin) = {(6.5 * fin - 20) * mm, -20 * mm, z * mm, mm, 40 * mm, 20 * mm};
EndFor
BooleanUnion(6) = {Volume{5}; Delete;}{Volume{10:16}; Delete;};
BooleanFragments{Volume{1:4, 6}; Delete;}{}

Physical Volume("pcb") = {1};
Physical Volume("die") = {2};
Physical Volume("tim") = {3};
Physical Volume("lid") = {4};
Physical Volume("sink") = {6};
gap = 0.001 * mm;
underside = (z - heights[4]) * mm;
cooled() = Abs(Boundary{Volume{6};});
cooled() -= Surface In BoundingBox{-1, -1, underside - gap, 1, 1, underside + gap};
Physical Surface("fins") = cooled();
Physical Surface("board") = Surface In BoundingBox{-1, -1, -1, 1, 1, -heights[0] * mm + gap};

Mesh.MeshSizeMax = 2.5 * mm;
Mesh.ElementOrder = 2;
