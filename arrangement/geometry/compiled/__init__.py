"""Loops that numba compiles, for cutting and measuring millions of polytopes.

They do what `Polytope` does, in pairs of floats with proven error bounds. A value within its bound
is proved zero by residues. Any polytope still in doubt is handed back, to be done in integers.

`workspace` and `loading` are plain Python. Reach the others through `load_loops`.
"""
