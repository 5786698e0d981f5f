import sys

from attnweb.cli import main

sys.exit(main())
