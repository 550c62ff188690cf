import { existsSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** The files of one installed yo. All are in one folder, so a rename between them is atomic. */
export interface Installation {
  folder: string;
  executable: string;
  /** `yo-update` where it is a copy, as on Windows, and not a link. */
  companion: string | undefined;
  /** The next companion. While it exists, the companion itself may have been set aside. */
  companionDraft: string;
  /** The new executable, until it takes the place of the old. */
  staged: string;
  /** The old executable, while the swap lasts. */
  outgoing: string;
  /** What `--rollback` returns to. */
  previous: string;
  lock: string;
}

const isRegularFile = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

export function realExecutable(execPath: string): string {
  // Linux adds this to the path of a running file that another updater has replaced.
  const path = existsSync(execPath) ? execPath : execPath.replace(/ \(deleted\)$/, "");
  return existsSync(path) ? realpathSync(path) : path;
}

export function installationAt(running: string): Installation {
  const folder = dirname(running);
  const suffix = /\.exe$/i.test(running) ? ".exe" : "";
  const [main, updater] = [join(folder, `yo${suffix}`), join(folder, `yo-update${suffix}`)];
  const isUpdater = basename(running).toLowerCase() === basename(updater);
  const wasCutOff = existsSync(join(folder, `.yo.outgoing${suffix}`));
  const executable = isUpdater && (isRegularFile(main) || wasCutOff) ? main : running;
  const stem = basename(executable).slice(0, suffix ? -suffix.length : undefined);
  // Windows starts a file only if its name ends in .exe.
  const beside = (role: string): string => join(folder, `.${stem}.${role}${suffix}`);
  const companionDraft = beside("companion");
  return {
    folder,
    executable,
    companion:
      stem.toLowerCase() === "yo" && (isRegularFile(updater) || existsSync(companionDraft)) ? updater : undefined,
    companionDraft,
    staged: beside("new"),
    outgoing: beside("outgoing"),
    previous: beside("previous"),
    lock: join(folder, ".yo-update.lock"),
  };
}
