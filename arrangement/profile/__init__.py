"""Items by criteria as exact numbers: the one place that knows direction, scaling and ties.

Other layers import only what `__init__.pyi` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
