import { createAnalysis } from "../../../analysis/analyse";
import type { Analysis } from "../../../analysis/model";
import { insertAt, replace } from "../../../changes/edits";
import { UserError } from "../../../base/errors";
import { baseName, isInside, parentOf } from "../../../base/paths";
import { applyEdits, type SpanEdit } from "../../../base/source-file";
import { FLAG_COMMANDS } from "../../../pms/commands";
import { qualifiedNameOf } from "../../../pms/identity";
import { isUseFlagName } from "../../../pms/names";
import { visitNodes } from "../../../shell/syntax-index";
import { literalOf } from "../../../shell/words";
import { flagUseOf } from "../calls";
import { eclassesInScope } from "../eclass-items";
import { effectiveFlags, flagsInMetadata } from "../flags";
import type { MentionOf } from "../mentions";
import { packageNameOf } from "../packages";
import { atomPartsOf, tokensOf } from "../word-tokens";
import { descriptionsOfFlag, mayNamePackage, mentionsOfKind, useDependenciesOn } from "./occurrences";
import { checkIsFinished, lineOf, type FileEdits } from "./renaming";
import { ebuildsOfPackage, forEachFile } from "./search";

export function checkFlagIsOwn(analysis: Analysis, { name, isOwn }: MentionOf<"flag">): void {
  if (analysis.kind === "eclass")
    throw new UserError("An eclass's flags belong to every ebuild that inherits it, so they cannot be renamed here.");
  if (!isOwn) throw new UserError(`${name} is a flag of the dependency. Rename it in that package.`);
  if (!effectiveFlags(analysis).some((flag) => flag.name === name))
    throw new UserError(`${name} is not in IUSE, so it cannot be renamed.`);
  checkEclassesLeaveAlone(analysis, name);
}

function checkEclassesLeaveAlone(ebuild: Analysis, name: string): void {
  const adder = effectiveFlags(ebuild).find((flag) => flag.name === name && flag.eclass)?.eclass;
  const tester = eclassesInScope(ebuild).find(({ syntax }) =>
    FLAG_COMMANDS.some((command) =>
      syntax.callsOf(command).some(({ args }) => args[0]?.value.replace(/^!/, "") === name),
    ),
  );
  const eclass = adder ?? tester?.name;
  if (eclass)
    throw new UserError(
      `${eclass}.eclass knows the flag as ${name}, so it cannot be renamed in ${baseName(ebuild.source.path)}.`,
    );
}

/** In every ebuild of the package and its metadata.xml, and in the repository's USE dependencies on it. */
export async function renameFlag(analysis: Analysis, name: string, newName: string): Promise<FileEdits[]> {
  const { workspace, source, identity } = analysis;
  if (!isUseFlagName(newName)) throw new UserError(`'${newName}' is not a valid USE flag name.`);
  const qualifiedName = identity && qualifiedNameOf(identity);
  const files = ebuildsOfPackage(analysis).map((ebuild) => renameInEbuild(ebuild, name, newName, qualifiedName));

  const descriptions = descriptionsOfFlag(analysis, name);
  const metadata = descriptions[0] && workspace.readSource(descriptions[0].path);
  if (metadata && descriptionsOfFlag(analysis, newName).length > 0)
    throw new UserError(`metadata.xml already describes a flag ${newName}.`);
  if (metadata) files.push({ source: metadata, edits: descriptions.map(({ span }) => replace(span, newName)) });

  const repository = workspace.repositoryOf(source.path);
  if (!repository || qualifiedName === undefined) return files;
  const mayDepend = (text: string) => text.includes(name) && text.search(mayNamePackage(qualifiedName)) >= 0;
  await forEachFile(analysis, [repository], mayDepend, (file) => {
    if (parentOf(file.source.path) === parentOf(source.path) || !isInside(repository.root, file.source.path)) return;
    const edits = useDependenciesOn(file, qualifiedName, name).map((mention) =>
      renameInAtom(file, mention, name, newName),
    );
    files.push({ source: file.source, edits });
  });
  return files;
}

function renameInEbuild(ebuild: Analysis, name: string, newName: string, qualifiedName: string | undefined): FileEdits {
  const { source, workspace } = ebuild;
  const fileName = baseName(source.path);
  const flagsOf = (file: Analysis) => [...effectiveFlags(file).map((flag) => flag.name), ...flagsInMetadata(file)];
  checkIsFinished(ebuild);
  if (flagsOf(ebuild).includes(newName)) throw new UserError(`${fileName} already has a flag ${newName}.`);
  if (flagsOf(ebuild).includes(name)) checkEclassesLeaveAlone(ebuild, name);
  checkIsNeverPassedOn(ebuild, name);

  const edits = mentionsOfKind(ebuild, "flag", name).flatMap((mention) => {
    if (mention.atom === undefined) return [replace(mention.span, newName), ...keepOptionName(ebuild, mention)];
    const isOnItself = packageNameOf(mention.atom) === qualifiedName;
    return mention.isOwn || isOnItself ? renameInAtom(ebuild, mention, newName, isOnItself ? newName : name) : [];
  });
  const renamed = createAnalysis(workspace, { ...source, text: applyEdits(source.text, edits) });
  if (flagsOf(renamed).includes(name))
    throw new UserError(`${fileName} computes the name ${name}. Write it out in full first.`);
  return { source, edits };
}

/** In `for flag in a b; do use ${flag}`, the same word may name a file or an option too. */
function checkIsNeverPassedOn(ebuild: Analysis, name: string): void {
  const { commands, script } = ebuild.syntax;
  const isComputed = (text = "") => text.includes("$") && !/^"?\$\{?[1@]\}?"?$/.test(text);
  const call = commands.find(({ name: command, args }) => isComputed(args[0]?.text) && flagUseOf(ebuild, command));
  if (!call) return;
  const mentioned = new Set(mentionsOfKind(ebuild, "flag", name).map(({ token }) => token.pos));
  visitNodes(script, (node) => {
    const words =
      node.type === "For"
        ? (node.wordlist ?? [])
        : node.type === "ArrayValue"
          ? node.elements
          : node.type === "Assignment" && node.value.type === "Word"
            ? [node.value]
            : [];
    const token = words
      .flatMap(tokensOf)
      .find(({ text, pos }) => text.split(/[:=]/).includes(name) && !mentioned.has(pos));
    if (token)
      throw new UserError(
        `The word ${name} on ${lineOf(ebuild, token.pos)} may reach ${call.name} through a variable. Rename that use by hand first.`,
      );
  });
}

/** `use_with flag` names the configure option after the flag, so the old name becomes its second argument. */
function keepOptionName(ebuild: Analysis, { role, name, span }: MentionOf<"flag">): SpanEdit[] {
  const { args = [], name: command } = role.kind === "flag" ? role.call : {};
  const [first, second] = args;
  if (!first || !flagUseOf(ebuild, command)?.printsName || (second && literalOf(second) !== "")) return [];
  if (command === "usev" && !ebuild.eapi?.usevSecondArgument) {
    throw new UserError(`usev on ${lineOf(ebuild, span.pos)} prints the flag's name. Write it with usex first.`);
  }
  return [second ? replace(second, name) : insertAt(first.end, ` ${name}`)];
}

/** `a/b[flag?]` needs one name on both sides. With two, it becomes `own? ( a/b[theirs] ) !own? ( a/b )`. */
function renameInAtom(
  file: Analysis,
  { token, span, role }: MentionOf<"flag">,
  ownName: string,
  theirName: string,
): SpanEdit {
  const { text } = file.source;
  const { target, flags } = atomPartsOf(token);
  const flag = flags.find((candidate) => candidate.span.pos === span.pos);
  if (!flag?.suffix || ownName === theirName) return replace(span, theirName);
  if (role.kind !== "dependencies" || role.isSingle || !token.text.endsWith("]")) {
    throw new UserError(
      `The atom on ${lineOf(file, span.pos)} needs one name for the flag in both packages. Rewrite it first.`,
    );
  }
  const asking = (prefix: string | undefined) => {
    const wanted = prefix === undefined ? "" : prefix + theirName + flag.assumed;
    const [before, after] = [text.slice(target.end + 1, flag.item.pos), text.slice(flag.item.end, token.end - 1)];
    const list = [before.replace(/,$/, ""), wanted, after.replace(/^,/, "")].filter(Boolean).join(",");
    return text.slice(target.pos, target.end) + (list && `[${list}]`);
  };
  const forms: Record<string, readonly (string | undefined)[]> = {
    "?": ["", undefined],
    "!?": [undefined, "-"],
    "=": ["", "-"],
    "!=": ["-", ""],
  };
  const [ifOn, ifOff] = forms[flag.prefix + flag.suffix] ?? [];
  return replace(token, `${ownName}? ( ${asking(ifOn)} ) !${ownName}? ( ${asking(ifOff)} )`);
}
