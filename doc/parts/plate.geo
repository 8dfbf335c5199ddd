// A square steel plate, held at one edge and loaded at the opposite one. Lengths are in mm.
SetFactory("OpenCASCADE");
DefineConstant[size = 4, thickness = 1];
side = 100;

Box(1) = {0, 0, 0, side, side, thickness};

Physical Volume("steel") = {1};
Physical Surface("held") = Surface In BoundingBox{-0.01, -1, -1, 0.01, side + 1, thickness + 1};
Physical Surface("loaded") = Surface In BoundingBox{side - 0.01, -1, -1, side + 1, side + 1, thickness + 1};
Mesh.MeshSizeMax = size;
Mesh.ElementOrder = 2;
