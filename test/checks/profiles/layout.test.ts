import { describeRule } from "../../support/findings";

const path = "metadata/layout.conf";

describeRule("DeprecatedRepoHash", {
  path,
  fixes: [["manifest-hashes = BLAKE2B «SHA1»", "manifest-hashes = BLAKE2B"]],
});

describeRule("InvalidLayoutSetting", {
  path,
  finds: ['masters =\nour-own-key = 1\nthin-manifests="True"\n«aliases other»\nsign-commits = «yes»'],
  fixes: [["«thin-manifest» = true", "thin-manifests = true"]],
});
