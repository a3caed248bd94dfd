import type { Files } from "../memory-host";

/** Two stable profiles of amd64, and one of each status for the others. */
export const PROFILES: Files = {
  "profiles/arch.list": "amd64\narm64\nmips\nx86\n",
  "profiles/profiles.desc": [
    "amd64 default/amd64 stable",
    "amd64 default/amd64/small stable",
    "amd64 default/amd64/old stable",
    "arm64 default/arm64 stable",
    "x86 default/x86 dev",
    "mips default/mips exp\n",
  ].join("\n"),
  "profiles/base/make.defaults": 'USE="nls"\nUSE_EXPAND="COLOURS"\nCOLOURS="red"\n',
  "profiles/default/amd64/parent": "../../base\n",
  "profiles/default/amd64/small/parent": "..\n",
  "profiles/default/amd64/old/parent": "..\n",
  "profiles/default/amd64/old/deprecated": "default/amd64\n",
  "profiles/default/amd64/old/package.mask": "dev-libs/base\n",
  "profiles/default/arm64/parent": "../../base\n",
  "profiles/default/x86/parent": "../../base\n",
  "profiles/default/mips/parent": "../../base\n",
};

export const keyworded = (keywords: string, more = "") => `EAPI=8\nSLOT="0"\nKEYWORDS="${keywords}"\n${more}`;
