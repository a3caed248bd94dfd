import { describeRule } from "../../support/findings";
import { WITH_MASTER as files } from "../../support/samples/master";

describeRule("BadDescription", {
  files,
  finds: [
    ['DESCRIPTION="«Widget»"', "repeats"],
    'DESCRIPTION="Widgets, gadgets etc."',
    [`DESCRIPTION="«${"x".repeat(81)}»"`, "81 characters"],
  ],
  safeFixes: [['DESCRIPTION="A maker of widgets«.»"', 'DESCRIPTION="A maker of widgets"']],
  changes: ["DESCRIPTION"],
});

describeRule("BadHomepage", {
  files,
  finds: [['HOMEPAGE="«example.org» «htps»://example.org"', "Did you mean `https`?"]],
  fixes: [['HOMEPAGE="«example.org»"', 'HOMEPAGE="https://example.org"']],
});
