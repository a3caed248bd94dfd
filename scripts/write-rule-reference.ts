import { writeFile } from "node:fs/promises";
import { RULE_REFERENCE_PATH, ruleReference } from "./rule-reference";

await writeFile(RULE_REFERENCE_PATH, await ruleReference());
