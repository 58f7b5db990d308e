// A 6 by 4 rectangle with a hole, and a stray point and line. The .msh files beside it were written by
// Gmsh 4.8: `gmsh -2 frame.geo -save_all`, with -format msh22 or msh41, -bin, -order 2 and -setnumber quads 1.
// Those of formats 1 and 4.0, of orders 3 and 4, and with -save_parametric are from a later Gmsh 4.
DefineConstant[quads = 0];
Point(1) = {0, 0, 0, 3}; Point(2) = {6, 0, 0, 3}; Point(3) = {6, 4, 0, 3}; Point(4) = {0, 4, 0, 3};
Point(5) = {1, 1, 0, 3}; Point(6) = {4, 1, 0, 3}; Point(7) = {4, 3, 0, 3}; Point(8) = {1, 3, 0, 3};
Point(9) = {9, 9, 1, 3}; Point(10) = {9, 7, 0, 3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 5}; Line(9) = {9, 10};
Curve Loop(1) = {1, 2, 3, 4}; Curve Loop(2) = {5, 6, 7, 8};
Plane Surface(1) = {1, 2};
Mesh.RecombineAll = quads;
