"""Started by ebuildkit, which talks to it over stdin and stdout."""

import sys

# Any Python can read this file, so that an old one gets to say what is wrong.
if tuple(sys.version_info) < (3, 9):
    sys.exit("Autogens need Python 3.9 or later, and this is " + sys.version.split()[0] + ".")

from ebuildkit_hub.runner import main

main()
