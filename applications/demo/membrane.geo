// A quarter of the ring between two ellipses. Lengths are in metres.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 3.25, 2.75};
Disk(2) = {0, 0, 0, 2, 1};
Rectangle(3) = {0, 0, 0, 4, 4};
BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2}; Delete;};
BooleanIntersection(5) = {Surface{4}; Delete;}{Surface{3}; Delete;};
gap = 1e-3;

Physical Surface("steel", 1) = {5};
Physical Curve("x = 0", 1) = Curve In BoundingBox{-gap, 0, -gap, gap, 4, gap};
Physical Curve("y = 0", 2) = Curve In BoundingBox{0, -gap, -gap, 4, gap, gap};
rim() = Abs(Boundary{Surface{5};});
rim() -= Curve In BoundingBox{-gap, -gap, -gap, 2.5, 4, gap};
rim() -= Curve In BoundingBox{0, -gap, -gap, 4, gap, gap};
Physical Curve("rim", 3) = rim();

// The stress peaks at the end of the inner ellipse.
Field[1] = MathEval;
Field[1].F = "0.03 + 0.1 * sqrt((x - 2)^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
