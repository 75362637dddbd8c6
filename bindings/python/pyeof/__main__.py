"""``python -m pyeof`` is the ``pyeof`` command."""

import sys

from ._command import main

sys.exit(main())
