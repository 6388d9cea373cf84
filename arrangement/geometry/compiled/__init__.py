"""Loops that numba compiles, for cutting and measuring millions of polytopes.

They do what `Polytope` does, in pairs of floats with proven errors. A sign within its error is
settled by residues if it is zero. Anything else in doubt is handed back, to be done in integers.

numba's cache notices a change only in the file of the function that Python calls. After editing
another, delete this folder's `__pycache__`.
"""
