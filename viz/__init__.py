"""Figures and the explorer page for `arrangement`.

Every figure takes `width`, `title` and `ax`, changes no rcParams, and returns a `Drawing`.

>>> import arrangement as ar, viz
>>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
>>> len(viz.overview(d).axes)
2
"""

import lazy_loader

# Matplotlib is slow to import, so each name in `__init__.pyi` loads on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
