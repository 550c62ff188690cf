import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Machine } from "../system/paths.ts";
import { RELEASE } from "../system/version.ts";
import { readReceipt } from "./receipt.ts";

/** A package manager that owns the executable. Each step is a sentence for the user. */
export interface Channel {
  name: string;
  upgrade: string;
  uninstall: string;
}

// A build from source has no names of its own, and gets here when npm installs a clone.
const PACKAGE = RELEASE?.npmPackage ?? "@org/yo";
const FORMULA = RELEASE?.homebrewFormula ?? "org/tap/yo";
const LATEST = RELEASE ? `${RELEASE.releasesUrl}/latest` : "the latest release";

const NODE_MANAGERS = {
  npm: { add: "npm install", remove: "npm uninstall" },
  pnpm: { add: "pnpm add", remove: "pnpm remove" },
  Bun: { add: "bun add", remove: "bun remove" },
  Yarn: { add: "yarn add", remove: "yarn remove" },
} as const;
type NodeManager = keyof typeof NODE_MANAGERS;

function commands(name: string, upgrade: string, uninstall: string): Channel {
  return { name, upgrade: `Run: ${upgrade}`, uninstall: `Run: ${uninstall}` };
}

function globalInstall(name: NodeManager): Channel {
  if (name === "Yarn") return commands(name, `yarn global add ${PACKAGE}@latest`, `yarn global remove ${PACKAGE}`);
  const { add, remove } = NODE_MANAGERS[name];
  return commands(name, `${add} -g ${PACKAGE}@latest`, `${remove} -g ${PACKAGE}`);
}

function projectInstall(name: NodeManager, project: string): Channel {
  const { add, remove } = NODE_MANAGERS[name];
  return {
    name,
    upgrade: `In ${project}, run: ${add} ${PACKAGE}@latest`,
    uninstall: `In ${project}, run: ${remove} ${PACKAGE}`,
  };
}

function oneOffRun(name: string, cache: string): Channel {
  return { name, upgrade: `Run: ${name} ${PACKAGE}@latest`, uninstall: `It is only a cached copy. Delete ${cache}` };
}

function projectManager(project: string, path: string): NodeManager {
  const has = (file: string): boolean => existsSync(`${project}/${file}`);
  if (path.includes("/node_modules/.pnpm/") || has("pnpm-lock.yaml")) return "pnpm";
  if (path.includes("/node_modules/.bun/") || has("bun.lock") || has("bun.lockb")) return "Bun";
  return path.includes("/.yarn/unplugged/") || has("yarn.lock") ? "Yarn" : "npm";
}

function nodeChannel(path: string, upTo: (pattern: RegExp) => string | undefined): Channel | undefined {
  const project = upTo(/^.*?(?=\/\.yarn\/unplugged\/|\/node_modules\/)/);
  if (project === undefined) return undefined;
  for (const [name, pattern] of [
    ["npx", /^.*\/_npx\/[^/]+/],
    ["pnpm dlx", /^.*\/(pnpm(-cache)?\/dlx|dlx(?=\/[\da-z]{26,}\/))\/[^/]+/],
    ["bunx", /^.*\/\.?bunx-\d+[-/].*?(?=\/node_modules\/)/],
    ["yarn dlx", /^.*\/xfs-[\da-f]+\/dlx-\d+/],
  ] as const) {
    const cache = upTo(pattern);
    if (cache) return oneOffRun(name, cache);
  }
  if (/\/global\/v?\d+\/(.*\/)?\.pnpm\/|\/pnpm\/(global|store)\//.test(path)) return globalInstall("pnpm");
  if (path.includes("/install/global/node_modules/")) return globalInstall("Bun");
  if (/\/\.?yarn\/(data\/)?global\/node_modules\//i.test(path)) return globalInstall("Yarn");
  const manager = projectManager(project, path);
  const isProject = manager !== "npm" || existsSync(`${project}/package.json`);
  return isProject ? projectInstall(manager, project) : globalInstall("npm");
}

function isScoop(path: string, { env }: Machine): boolean {
  const root = /^(.*)\/apps\/yo\/[^/]+\/[^/]+\.exe$/.exec(path.toLowerCase())?.[1];
  if (root === undefined) return false;
  const isRoot = (folder?: string): boolean => folder?.replaceAll("\\", "/").replace(/\/$/, "").toLowerCase() === root;
  return root.endsWith("/scoop") || isRoot(env.SCOOP) || isRoot(env.SCOOP_GLOBAL) || existsSync(`${root}/apps/scoop`);
}

/** Who must update the executable at this real path, if not yo itself. */
export function managedChannel(executable: string, machine: Machine): Channel | undefined {
  const receipt = readReceipt(dirname(executable));
  if (receipt?.namesThisFolder && ["shell", "powershell"].includes(receipt.channel)) return undefined;

  const path = machine.platform === "win32" ? executable.replaceAll("\\", "/") : executable;
  /** The start of the path that `pattern` matches, with the system's own separators. */
  const upTo = (pattern: RegExp): string | undefined => {
    const match = pattern.exec(path);
    return match ? executable.slice(0, match[0].length) : undefined;
  };
  if (receipt?.channel === "msi" || /\/Program Files\/yo\/bin\/[^/]+$/i.test(path)) {
    return {
      name: "Windows Installer (MSI)",
      upgrade: `Download and open the .msi file from ${LATEST}`,
      uninstall: "Remove yo in Settings, under Apps.",
    };
  }
  if (receipt?.channel === "pkg" || /^\/usr\/local\/yo\/bin\/[^/]+$/.test(path)) {
    return {
      name: "the macOS package (pkg)",
      upgrade: `Download and open the .pkg file from ${LATEST}`,
      uninstall: "Run: sudo rm -r /usr/local/yo /etc/paths.d/yo",
    };
  }
  const cache = upTo(/^.*\/yo\/npm(?=\/\d+\.\d+\.\d+[^/]*\/[^/]+\/yo(\.exe)?$)/);
  if (cache) {
    return {
      name: "the npm launcher",
      upgrade: `Update the package in the way you installed it, such as: npm install -g ${PACKAGE}@latest`,
      uninstall: `Delete ${cache}, and remove the package, such as with: npm uninstall -g ${PACKAGE}`,
    };
  }
  if (/\/Cellar\/yo\/[^/]+\//.test(path)) {
    return commands("Homebrew", `brew upgrade ${FORMULA}`, `brew uninstall ${FORMULA}`);
  }
  if (isScoop(path, machine)) {
    const flag = /\/ProgramData\/scoop\//i.test(path) ? " --global" : "";
    return commands("Scoop", `scoop update yo${flag}`, `scoop uninstall yo${flag}`);
  }
  return nodeChannel(path, upTo);
}
