"""From a profile to its regions: the partitions, their public classes, and each kind of result.

Other layers import only what `__init__.pyi` lists.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
