import { test } from "vitest";
import { expectFindings, expectFix } from "../support/findings";

test("a value that the schema lacks is an error", () =>
  expectFindings(
    "InvalidConfiguration",
    `//- .ebuildkit.jsonc
{ "dialect": "arch" }
             ^^^^^^ InvalidConfiguration: gentoo`,
  ));

test("a misspelt rule code is mended", () =>
  expectFix(
    "UnknownRuleCode",
    '//- .ebuildkit.jsonc\n{ "rules": { "BadDescripton": "off" } }',
    '//- .ebuildkit.jsonc\n{ "rules": { "BadDescription": "off" } }',
  ));
