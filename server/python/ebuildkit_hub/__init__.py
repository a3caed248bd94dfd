"""The `hub` that Funtoo autogens are written against, without metatools."""
