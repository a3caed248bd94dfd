import { describeRule } from "../../../support/findings";
import { files } from "./samples";

const onPypi = (id: string) =>
  `<pkgmetadata><upstream><remote-id type="pypi">${id}</remote-id></upstream></pkgmetadata>`;

const ARCHIVE = "https://github.com/a/b/archive";

describeRule("PythonGHDistfileSuffix", { finds: [`SRC_URI="${ARCHIVE}/v1.tar.gz"`] });

describeRule("PythonGHDistfileSuffix", {
  files: { "app-misc/widget/metadata.xml": onPypi("widget") },
  finds: [`SRC_URI="${ARCHIVE}/${"a".repeat(40)}.tar.gz"`],
  fixes: [
    [`SRC_URI="${ARCHIVE}/v1.tar.gz -> «\${P}.tar.gz»"`, `SRC_URI="${ARCHIVE}/v1.tar.gz -> \${P}.gh.tar.gz"`],
    [`SRC_URI="«${ARCHIVE}/v1.tar.gz»"`, `SRC_URI="${ARCHIVE}/v1.tar.gz -> \${P}.gh.tar.gz"`],
  ],
});

const inline = (path: string, call: string) =>
  [`SRC_URI="«https://files.pythonhosted.org/packages/${path}»"`, `inherit pypi\n\nSRC_URI="$(${call})"`] as const;

describeRule("PythonInlinePyPIURI", {
  files,
  finds: ['SRC_URI="https://files.pythonhosted.org/packages/ab/cd/ef01/widget-1.0.tar.gz"'],
  fixes: [
    inline("source/w/${PN}/${P}.tar.gz", "pypi_sdist_url"),
    inline("source/W/Widget/Widget-1.0.zip", 'pypi_sdist_url --no-normalize Widget "${PV}" .zip'),
    inline("py2.py3/w/widget/widget-1.0-py2.py3-none-any.whl", 'pypi_wheel_url "${PN}" "${PV}" py2.py3'),
  ],
});

describeRule("PythonMismatchedPackageName", {
  path: "dev-python/widget-core/metadata.xml",
  files: { "dev-python/widget-core/widget-core-1.ebuild": "EAPI=8\n" },
  finds: [onPypi("Widget_Core"), [onPypi("«Py.Widget»"), "`py-widget`"]],
});
