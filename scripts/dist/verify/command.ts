import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { interrupted, YoError } from "../../../src/system/errors.ts";
import { releaseFolder, typedPath } from "../options.ts";
import { makePlan } from "../plan.ts";
import { ROOT } from "../project.ts";
import { readSettings } from "../settings.ts";
import { TARGETS, type Target } from "../targets.ts";
import { systemTools } from "../tools.ts";
import { verifyInAlpine } from "./alpine.ts";
import { checkFolder } from "./folder.ts";
import { verifyChannels } from "./verify.ts";

function isThisMachine({ os, cpu, libc }: Target): boolean {
  const isSameLibc = !libc || (libc === "musl") === existsSync("/etc/alpine-release");
  return os === process.platform && cpu === process.arch && isSameLibc;
}

/** Ctrl-C would otherwise exit at once, and leave a package installed. */
function postponeInterrupt(): AbortSignal {
  const controller = new AbortController();
  process.removeAllListeners("SIGINT");
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => controller.abort(interrupted()));
  return controller.signal;
}

export async function verifyCommand(args: string[]): Promise<void> {
  const text = { type: "string" } as const;
  const { values } = parseArgs({
    args,
    options: { channel: { ...text, multiple: true }, target: text, out: text, settings: text },
  });
  const folder = releaseFolder(values.out);
  const settings = values.settings ? typedPath(values.settings) : join(ROOT, "dist.toml");
  const named = values.channel ?? [];

  const manifest = checkFolder(folder);
  const triples = manifest.executables.map(({ target }) => target);
  const plan = makePlan(readSettings(settings), { version: manifest.version, targets: triples });
  const triple = values.target ?? TARGETS.find(isThisMachine)?.triple ?? "this machine";
  const target = plan.targets.find((built) => built.triple === triple);
  if (!target) {
    throw new YoError("usage", `The release has no executable for ${triple}.`, `It has: ${triples.join(", ")}.`);
  }
  if (!isThisMachine(target)) {
    if (target.libc !== "musl") {
      throw new YoError("usage", `This machine is not ${triple}.`, "Verify that target on a machine of its own.");
    }
    return console.log((await verifyInAlpine(systemTools, { folder, settings, target, named })).trimEnd());
  }

  console.log(`${manifest.artifacts.length} files match the ${manifest.publicKey ? "signed" : "unsigned"} manifest.`);
  await verifyChannels({
    folder,
    manifest,
    plan,
    target,
    named,
    tools: systemTools,
    env: process.env,
    signal: postponeInterrupt(),
    progress: console.log,
  });
  console.log(`Verified ${manifest.version} on ${triple}.`);
}
