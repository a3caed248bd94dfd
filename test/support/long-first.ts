import { BaseSequencer, type TestSpecification } from "vitest/node";

/** These compute or wait for seconds. One that started last would leave the other cores idle. */
const LONG = [
  "features/ebuild/unfinished",
  "lsp/life-cycle",
  "backstop",
  "shell/against-bash",
  "repository/clone-master",
  "analysis/fuzz",
  "cli/git",
  "lsp/eglot",
];

/** Vitest knows how long a file takes only after a first run. */
export class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification) => LONG.some((name) => moduleId.endsWith(`/${name}.test.ts`));
    return (await super.sort(files)).sort((left, right) => Number(isLong(right)) - Number(isLong(left)));
  }
}
