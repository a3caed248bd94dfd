// The code that the client shares with the server, for what cannot wait for a request: checking an answer as it is
// typed, naming a file, building a command line. It ends up in the client's bundle, so it must not lead to the analysis.

export { isAutogenScript, isAutogenYaml, isEbuildTemplate, VALUES_FILE_SUFFIX } from "../autogen/file-kinds";
export { parsePackage, parseUpstream, proposedName } from "../autogen/scaffold/answers";
export { messageOf, unlessRefusedSync, UserError } from "../base/errors";
export { sortedBy } from "../base/lists";
export { ancestorsOf, baseName, normalizePath, parentOf, relativePath, resolvePath } from "../base/paths";
export { sourceFromBytes, sourceFromText } from "../base/source-file";
export { countOf, wrapWords } from "../base/text";
export { linkProblemOf } from "../changes/links";
export { findProgram } from "../host/find-program";
export { nodeFiles } from "../host/node-files";
export { BUILD_SYSTEMS } from "../maintenance/build-systems";
export { NAME_PROBLEMS } from "../maintenance/input";
export { TO_FILL } from "../maintenance/scaffold";
export { parseAtom, parseQuery } from "../pms/atom";
export { cpvOf, identityFromPath, qualifiedNameOf } from "../pms/identity";
export { dependenciesText, maskText, unknownDependenciesText } from "../query/reports";
export { DIALECTS } from "../repository/dialect";
export { stringsOf } from "../repository/settings";
export { quoteWord } from "../shell/quoting";
export { listIn, maintainerIn, optionsOf, takesValue } from "../upstream/drafting/form";
export { FORMS } from "../upstream/forms";
export { removeEmptiedFolders } from "../changes/empty-folders";
