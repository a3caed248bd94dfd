import { writeFile } from "node:fs/promises";
import { COMMAND_REFERENCE_PATH, commandReference } from "./command-reference";
import { RULE_REFERENCE_PATH, ruleReference } from "./rule-reference";

await writeFile(RULE_REFERENCE_PATH, await ruleReference());
await writeFile(COMMAND_REFERENCE_PATH, commandReference());
