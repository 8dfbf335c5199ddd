// An angle of bent steel sheet. Two bolts hold its foot, and the top of its upright leg is loaded.
// Lengths are in mm.
SetFactory("OpenCASCADE");
DefineConstant[size = 6, cells_per_circle = 12];
wall = 3;
bend = 7;  // The outer radius.
foot = 60;
leg = 70;
width = 40;

// The section is a quarter of a ring with a rectangle at each end.
Cylinder(1) = {bend, 0, bend, 0, width, 0, bend};
Cylinder(2) = {bend, 0, bend, 0, width, 0, bend - wall};
Box(3) = {0, 0, 0, bend, width, bend};
BooleanIntersection(4) = {Volume{1}; Delete;}{Volume{3}; Delete;};
BooleanDifference(5) = {Volume{4}; Delete;}{Volume{2}; Delete;};
Box(6) = {bend, 0, 0, foot - bend, width, wall};
Box(7) = {0, 0, bend, wall, width, leg - bend};
BooleanUnion(8) = {Volume{5}; Delete;}{Volume{6, 7}; Delete;};

Cylinder(9) = {42, 10, -1, 0, 0, wall + 2, 4.5};
Cylinder(10) = {42, 30, -1, 0, 0, wall + 2, 4.5};
Cylinder(11) = {-1, width / 2, 45, wall + 2, 0, 0, 9};
BooleanDifference(12) = {Volume{8}; Delete;}{Volume{9:11}; Delete;};

Physical Volume("steel") = {12};
Physical Surface("held") = Surface In BoundingBox{36, 4, -1, 48, 36, wall + 1};
Physical Surface("loaded") = Surface In BoundingBox{-1, -1, leg - 0.1, wall + 1, width + 1, leg + 1};
Mesh.MeshSizeMax = size;
Mesh.MeshSizeFromCurvature = cells_per_circle;
Mesh.ElementOrder = 2;
