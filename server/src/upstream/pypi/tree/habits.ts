import { lazy } from "../../../base/lazy";
import { joinPath } from "../../../base/paths";
import { readSource } from "../../../base/source-file";
import type { Repository } from "../../../repository/repository";
import type { Workspace } from "../../../repository/workspace";
import { PYTHON_CATEGORY } from "./package-tree";

/** What the repository's own Python packages do, where repositories differ. */
export interface Habits {
  stabilizesAllArches(): boolean;
  /** Most of them have a free-threaded target. */
  targetsFreeThreading(): boolean;
}

const SAMPLED_PACKAGES = 100;

export function habitsOf({ host }: Workspace, { root, own }: Repository): Habits {
  const sample = lazy(() => {
    const names = own.packagesIn(PYTHON_CATEGORY);
    return names.filter((_, at) => at % Math.ceil(names.length / SAMPLED_PACKAGES) === 0);
  });
  const textOf = (path: string | undefined): string => (path && readSource(host.files, path)?.text) ?? "";
  return {
    stabilizesAllArches: lazy(() =>
      sample().some((name) =>
        textOf(joinPath(root, PYTHON_CATEGORY, name, "metadata.xml")).includes("<stabilize-allarches"),
      ),
    ),
    targetsFreeThreading: lazy(() => {
      const values = sample().flatMap(
        (name) => /^PYTHON_COMPAT=.*/m.exec(textOf(own.ebuildsOf(PYTHON_CATEGORY, name).at(-1)?.path))?.[0] ?? [],
      );
      return values.filter((value) => /[\d}]t\b/.test(value)).length > values.length / 2;
    }),
  };
}
