import { it } from "vitest";
import { expectFindings } from "../../support/findings";

it("finds folders and files that do not belong", async () => {
  await expectFindings(
    ["EmptyCategoryDir", "EmptyPackageDir", "CategoryIsNotDirectory", "BinaryFile"],
    `
    EAPI=8
    //! EmptyCategoryDir @ dev-libs
    //! EmptyPackageDir @ app-misc/gone
    //! CategoryIsNotDirectory @ virtual
    //! BinaryFile @ app-misc/widget/files/icon.png
    `,
    {
      files: {
        "dev-libs/metadata.xml": "",
        "app-misc/gone/metadata.xml": "",
        virtual: "",
        "app-misc/widget/files/icon.png": "PNG\0",
        "distfiles/a.tgz": "\0",
      },
    },
  );
});
