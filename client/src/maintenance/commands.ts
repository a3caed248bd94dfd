import * as vscode from "vscode";
import { UPDATE_CRATES, UPDATE_MANIFEST } from "../../../server/src/protocol/maintenance";
import type { ClientContext } from "../client-context";
import { bumpVersion } from "./bump";
import { findPackage } from "./find-package";
import { registerKeywords } from "./keywords";
import { registerProfile } from "./profile";
import { requireFile } from "../prompts";
import { dropVersion, maskPackage, movePackage } from "./removal";
import { showReverseDependencies } from "./reverse-dependencies";
import { newEclass, newOverlay, newPackage } from "./start";

export function registerMaintenance(context: ClientContext): void {
  context.command("newOverlay", newOverlay.bind(undefined, context));
  context.command("newPackage", newPackage.bind(undefined, context));
  context.command("newEclass", newEclass.bind(undefined, context));
  context.command("bumpVersion", bumpVersion.bind(undefined, context), { takesSelection: true });
  context.command("updateManifest", updateManifest.bind(undefined, context));
  context.command("updateCrates", updateCrates.bind(undefined, context, false));
  context.command("makeCrateTarball", updateCrates.bind(undefined, context, true));
  context.command("findPackage", findPackage.bind(undefined, context));
  context.command("showReverseDependencies", showReverseDependencies.bind(undefined, context));
  context.command("movePackage", movePackage.bind(undefined, context));
  context.command("maskPackage", maskPackage.bind(undefined, context));
  context.command("dropVersion", dropVersion.bind(undefined, context));
  registerKeywords(context);
  registerProfile(context);
}

async function updateManifest(context: ClientContext, target?: vscode.Uri): Promise<void> {
  const uri = requireFile(target, "Open an ebuild to update the Manifest of its package.").toString();
  await context.requestPlan("Updating the Manifest", UPDATE_MANIFEST, { uri });
}

async function updateCrates(context: ClientContext, makesTarball: boolean, target?: vscode.Uri): Promise<void> {
  const uri = requireFile(target, "Open an ebuild that inherits cargo.eclass.").toString();
  const title = makesTarball ? "Making the crate tarball" : "Updating the crates";
  await context.requestPlan(title, UPDATE_CRATES, { uri, makesTarball });
}
