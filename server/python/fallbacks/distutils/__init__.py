"""Python 3.12 dropped distutils, whose LooseVersion dirlisting-1 still uses."""
