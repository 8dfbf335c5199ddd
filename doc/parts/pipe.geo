// A steel pipe with a thin wall, and a flange with six bolt holes at one end. Lengths are in mm.
SetFactory("OpenCASCADE");
DefineConstant[size = 3.6, wall = 1.5];
radius = 30;
length = 240;
flange_radius = 50;
flange_thickness = 8;

Cylinder(1) = {0, 0, 0, 0, 0, length, radius};
Cylinder(2) = {0, 0, 0, 0, 0, flange_thickness, flange_radius};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Cylinder(4) = {0, 0, -1, 0, 0, length + 2, radius - wall};
For i In {0:5}
  Cylinder(5 + i) = {41 * Cos(i * Pi / 3), 41 * Sin(i * Pi / 3), -1, 0, 0, flange_thickness + 2, 4};
EndFor
BooleanDifference(11) = {Volume{3}; Delete;}{Volume{4:10}; Delete;};

Physical Volume("steel") = {11};
Physical Surface("held") = Surface In BoundingBox{-99, -99, -0.1, 99, 99, 0.1};
Physical Surface("loaded") = Surface In BoundingBox{-99, -99, length - 0.1, 99, 99, length + 0.1};
Mesh.MeshSizeMax = size;
Mesh.MeshSizeFromCurvature = 12;
Mesh.ElementOrder = 2;
