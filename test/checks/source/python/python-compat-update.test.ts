import { describeRule } from "../../../support/findings";
import { files } from "./samples";

const needing = (compat: string, name: string) =>
  `${compat}\ninherit python-r1\nRDEPEND="dev-python/${name}[\${PYTHON_USEDEP}]"`;

describeRule("PythonCompatUpdate", {
  files: {
    ...files,
    "profiles/desc/python_targets.desc": ["3_9", "3_12", "3_13", "3_14", "3_14t"]
      .map((version) => `python${version} - Python\n`)
      .join(""),
    "dev-python/ahead/ahead-1.ebuild": 'EAPI=8\nIUSE="+python_targets_python3_13"\n',
    "dev-python/behind/behind-1.ebuild": 'EAPI=8\nIUSE="python_targets_python3_12"\n',
  },
  finds: [
    needing("PYTHON_COMPAT=( python3_12 )", "behind"),
    needing("PYTHON_COMPAT=( python3_12 )", "absent"),
    "PYTHON_COMPAT=( python3_14 )\ninherit python-r1",
  ],
  fixes: [
    [needing("«PYTHON_COMPAT»=( python3_12 )", "ahead"), needing("PYTHON_COMPAT=( python3_{12..13} )", "ahead")],
    [
      "«PYTHON_COMPAT»=( python3_{9,12} )\ninherit python-r1",
      "PYTHON_COMPAT=( python3_{9,12} python3_13 python3_14 )\ninherit python-r1",
    ],
  ],
});
