// A quarter of the ring between two ellipses. Lengths are in metres.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 3.25, 2.75};
Disk(2) = {0, 0, 0, 2, 1};
Rectangle(3) = {0, 0, 0, 4, 4};
BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2}; Delete;};
BooleanIntersection(5) = {Surface{4}; Delete;}{Surface{3}; Delete;};
gap = 1e-3;

// Two layers give the outer face a middle line.
lower() = Extrude{0, 0, 0.3}{Surface{5};};
Extrude{0, 0, 0.3}{Surface{lower(0)};}

Physical Volume("steel", 1) = Volume{:};
Physical Surface("x = 0", 1) = Surface In BoundingBox{-gap, 0, -gap, gap, 4, 1};
Physical Surface("y = 0", 2) = Surface In BoundingBox{0, -gap, -gap, 4, gap, 1};
Physical Surface("top", 3) = Surface In BoundingBox{-gap, -gap, 0.6 - gap, 4, 4, 1};
rim() = Surface{:};
rim() -= Surface In BoundingBox{-gap, -gap, -gap, 2.5, 4, 1};
rim() -= Surface In BoundingBox{0, -gap, -gap, 4, gap, 1};
For level In {0:2}
  rim() -= Surface In BoundingBox{-gap, -gap, 0.3 * level - gap, 4, 4, 0.3 * level + gap};
EndFor
Physical Surface("rim", 4) = rim();
middle() = Curve In BoundingBox{-gap, -gap, 0.3 - gap, 4, 4, 0.3 + gap};
middle() -= Curve In BoundingBox{-gap, -gap, -gap, 2.5, 4, 1};
middle() -= Curve In BoundingBox{0, -gap, -gap, 4, gap, 1};
Physical Curve("middle", 5) = middle();

// The stress peaks at the end of the inner ellipse.
Field[1] = MathEval;
Field[1].F = "min(0.25, 0.06 + 0.2 * sqrt((x - 2)^2 + y^2 + (z - 0.6)^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
