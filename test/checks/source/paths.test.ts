import { describeRule } from "../../support/findings";
import { inPhase, installing } from "../../support/samples/bash";

describeRule("MissingSlash", {
  finds: [`EAPI=6\n${installing('rm "${D}usr/a"')}`, installing('rm "${D}${a}/b"')],
  safeFixes: [[installing('rm "«${D}»"usr/a'), installing('rm "${D}"/usr/a')]],
});

describeRule("UnnecessarySlashStrip", {
  finds: [`EAPI=6\n${installing('rm "${D%/}/a"')}`],
  safeFixes: [[installing('rm "${ED«%/»}/a"'), installing('rm "${ED}/a"')]],
});

describeRule("DoublePrefixInPath", {
  finds: [
    installing('insinto "«${EPREFIX}»/etc"'),
    installing('insinto "${a#${EPREFIX}}"', 'rm "${D}$(python_get_sitedir)"'),
  ],
  fixes: [[installing('rm "«${ED}»$(python_get_sitedir)"'), installing('rm "${D}$(python_get_sitedir)"')]],
});

describeRule("GlobDistdir", {
  finds: [inPhase("src_unpack", 'cp «"${DISTDIR}"/*.zip» .'), inPhase("src_unpack", 'cp "${DISTDIR}/${A%.*}" .')],
});
