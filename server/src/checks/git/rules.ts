import { addedRules } from "./added";
import { commitMessageRules } from "./commit-message";
import { copyrightRules } from "./copyright";
import { distfileRules } from "./distfiles";
import { droppedKeywordRules } from "./dropped-keywords";
import type { HistoryRule } from "./history-rule";
import { modifiedRules } from "./modified";

export const gitRules: readonly HistoryRule[] = [
  ...addedRules,
  ...modifiedRules,
  ...droppedKeywordRules,
  ...distfileRules,
  ...copyrightRules,
  ...commitMessageRules,
];
