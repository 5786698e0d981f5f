"""The science of attnweb: arrays in, arrays out, and no Django. Start with `score`.

`__init__.pyi` lists what can be imported from here. Each name loads on first use, so that commands
which do not need the pipeline start fast.
"""

import lazy_loader

from analysis import old_paths

old_paths.install()
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
