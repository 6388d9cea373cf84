"""Every ranking that a weighted sum of criteria can give.

The public names are listed in `__init__.pyi`. Each loads on first use, so the command starts fast.
"""

import lazy_loader

__version__ = "1.2.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
