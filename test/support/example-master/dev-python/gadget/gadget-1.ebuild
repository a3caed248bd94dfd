EAPI=8
inherit widget-python
SLOT="0"
