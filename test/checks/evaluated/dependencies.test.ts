import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("BadDependency", {
  files,
  finds: [
    'DEPEND="a/b:= || ( a/b«:=» a/c:1«=» ) !a/d«:=»"\nPDEPEND="a/e«:=»"',
    ['SLOT=1\nRDEPEND="«!app-misc/widget» !app-misc/widget:0 !<app-misc/widget-1"', "itself"],
  ],
  fixes: [['PDEPEND="a/b«:=»[ssl]"', 'PDEPEND="a/b[ssl]"']],
});

describeRule("MissingPackageRevision", {
  files,
  finds: ['DEPEND="«=a/b-1»:0 «!<=a/c-1» =a/d-1* =a/e-1-r0 >=a/f-1 ~a/g-1"'],
  fixes: [
    ['DEPEND="«=a/b-${PV}»"', 'DEPEND="~a/b-${PV}"'],
    ['DEPEND="«<=a/b-1»:0"', 'DEPEND="<=a/b-1-r9999:0"'],
  ],
});

describeRule("MisplacedWeakBlocker", {
  files,
  finds: ['DEPEND="«!a/b» !!a/c !a/d"\nRDEPEND="!a/d"\nPDEPEND="«!a/d»"'],
  fixes: [['DEPEND="«!a/b»"', 'DEPEND="!!a/b"']],
});
