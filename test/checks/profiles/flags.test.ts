import { describeRule } from "../../support/findings";

const path = "profiles/base/make.defaults";
const files = {
  "profiles/use.desc": "zlib - Compress\n",
  "profiles/use.local.desc": "dev-libs/beta:cogs - Cogs\n",
  "profiles/desc/cards.desc": "intel - Intel\n",
  "profiles/arch.list": "amd64\n",
  "dev-libs/alpha/metadata.xml": '<pkgmetadata><use><flag name="gears">Gears</flag></use></pkgmetadata>',
};

describeRule("UnknownProfileUse", {
  path,
  files,
  finds: [
    'IUSE_IMPLICIT="prefix"\nUSE="${USE} -* zlib prefix\n\t-«gone»"',
    "//- profiles/base/use.mask\ngears\ncogs\n-cards_intel\namd64\n«cards_gone»",
  ],
  fixes: [['USE="-«zilb»"', 'USE="-zlib"']],
});

describeRule("UnknownProfileUseExpand", {
  path,
  files,
  finds: ['USE_EXPAND_IMPLICIT="LIBC"\nUSE_EXPAND="CARDS LIBC -«GONE»"\nUSE_EXPAND_VALUES_«GONE»="a"'],
});

describeRule("UnknownProfileUseExpandValue", {
  path,
  files,
  finds: ['CARDS="-* intel «gone» $MORE"\nOTHER="any"', 'USE_EXPAND_IMPLICIT="CARDS"\nUSE_EXPAND_VALUES_CARDS="new"'],
  fixes: [['CARDS="«intl»"', 'CARDS="intel"']],
});

describeRule("ProfileMissingImplicitExpandValues", {
  path,
  files: { "profiles/base/parent": "../top\n", "profiles/top/make.defaults": 'USE_EXPAND_VALUES_B="b"\n' },
  finds: ['USE_EXPAND_IMPLICIT="A B «C» -D"\nUSE_EXPAND_VALUES_A="a"'],
});

describeRule("UnknownProfileArch", {
  path,
  files,
  finds: ['ARCH="amd64"'],
  fixes: [['ARCH="«amd46»"', 'ARCH="amd64"']],
});
