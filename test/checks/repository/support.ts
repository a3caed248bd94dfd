export const RESOURCES = {
  "eclass/outer.eclass": "inherit inner\n",
  "eclass/inner.eclass": "LICENSE=MIT\n",
  "licenses/MIT": "",
  "profiles/thirdpartymirrors": "depot https://example.org\n",
};
export const USER = 'EAPI=8\ninherit outer\nSLOT=0\nIUSE="+ssl"\nSRC_URI="mirror://depot/a.tgz"';
