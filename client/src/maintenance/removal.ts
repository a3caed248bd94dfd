import * as vscode from "vscode";
import { DROP_VERSION, MASK_PACKAGE, MOVE_PACKAGE, type MaskOptions } from "../../../server/src/protocol/maintenance";
import { NAME_PROBLEMS } from "../../../server/src/protocol/shared";
import type { ClientContext } from "../client-context";
import { askText, askToPick, requireFile } from "../prompts";

function packageOf(file: vscode.Uri): { folder: vscode.Uri; name: string } {
  const isFile = /(\.ebuild|\/metadata\.xml|\/Manifest)$/.test(file.path);
  const folder = isFile ? vscode.Uri.joinPath(file, "..") : file;
  return { folder, name: folder.path.split("/").slice(-2).join("/") };
}

export async function movePackage(context: ClientContext, target?: vscode.Uri, given?: unknown): Promise<void> {
  const file = requireFile(target, "Open an ebuild of the package that is to move.");
  const { name } = packageOf(file);
  const problemOf = (text: string) => {
    const [category = "", rest = ""] = text.split(/\/(.*)/s);
    return text === name
      ? "Type the new category or name."
      : (NAME_PROBLEMS.category(category) ?? NAME_PROBLEMS.package(rest));
  };
  const question = { title: `Move ${name}`, prompt: "The new category/name", value: name };
  const to = typeof given === "string" ? given : await askText(question, problemOf);
  await context.requestPlan(question.title, MOVE_PACKAGE, { uri: file.toString(), to });
}

export async function maskPackage(context: ClientContext, target?: vscode.Uri, given?: MaskOptions): Promise<void> {
  const file = requireFile(target, "Open an ebuild of the package that is to be masked.");
  const { uri, ...options } = given?.reason ? { uri: file, ...given } : await askForMask(file);
  await context.requestPlan("Masking", MASK_PACKAGE, { ...options, uri: uri.toString() });
}

async function askForMask(file: vscode.Uri): Promise<MaskOptions & { uri: vscode.Uri }> {
  const { folder, name } = packageOf(file);
  const title = `Mask ${name}`;
  const ways = [
    ...(file.path.endsWith(".ebuild") ? [{ label: "This version", uri: file, isLastRites: false }] : []),
    { label: "The whole package", uri: folder, isLastRites: false },
    { label: "Last rites", description: "the whole package, for removal in 30 days", uri: folder, isLastRites: true },
  ];
  const { uri, isLastRites } = await askToPick(ways, { title });
  const reason = await askText({ title, prompt: "The reason, which users see" }, (text) =>
    text ? undefined : "A mask needs a reason.",
  );
  const bugs = await askText({ title, prompt: "The numbers of bugs, if there are any" }, (text) =>
    /^[\d\s,#]*$/.test(text) ? undefined : "Give numbers, such as 123456.",
  );
  return { uri, isLastRites, reason, bugs: bugs.match(/\d+/g) ?? [] };
}

export async function dropVersion(context: ClientContext, target?: vscode.Uri): Promise<void> {
  const uri = requireFile(target, "Open the ebuild that is to be dropped.").toString();
  await context.requestPlan("Looking for dependents", DROP_VERSION, { uri });
}
