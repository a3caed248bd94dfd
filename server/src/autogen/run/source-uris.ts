import type { Analysis } from "../../analysis/model";
import { parseDependencySpec } from "../../pms/dependency-spec";
import { leavesOf, type UriLeaf } from "../../pms/dependency-tree";
import { LATEST_EAPI } from "../../pms/eapi";

export interface SourceUris {
  /** Spans are offsets into the evaluated SRC_URI. */
  readonly uris: readonly UriLeaf[];
  /** False if the ebuild may have other distfiles too. */
  readonly isComplete: boolean;
}

export function sourceUrisOf({ evaluation, eapi = LATEST_EAPI }: Analysis): SourceUris {
  const { text, isKnown } = evaluation.metadata.SRC_URI;
  const { nodes, problems } = parseDependencySpec(text, "SRC_URI", eapi);
  const uris = leavesOf(nodes).flatMap(({ node }) => (node.type === "uri" ? [node] : []));
  return { uris, isComplete: isKnown && evaluation.isComplete && problems.length === 0 };
}
