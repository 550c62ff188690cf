import { messageOf, YoError } from "../system/errors.ts";
import { findProgram } from "../system/find-program.ts";
import { runInForeground } from "../system/foreground.ts";
import type { Host } from "../system/host.ts";

const HINT = 'Set VISUAL or EDITOR to your editor, such as EDITOR=nano or VISUAL="code --wait".';
const SHELL_NOT_FOUND = 127;

function chooseEditor({ env, platform, stdin }: Host): string {
  const chosen = env.VISUAL?.trim() || env.EDITOR?.trim();
  if (chosen) return chosen;
  if (platform === "win32") return "notepad";
  if (stdin.kind() !== "terminal") throw new YoError("usage", "No editor is set, and this is not a terminal.", HINT);
  const installed = ["editor", "nano", "vi"].find((name) => findProgram(name, env));
  if (!installed) throw new YoError("usage", "No editor was found.", HINT);
  return installed;
}

/** As in git, the setting is a shell line. The path travels apart from it, so the shell never reads it as code. */
function editorCommand({ env, platform }: Host, editor: string, path: string): string[] {
  const isProgram = /[\\/]/.test(editor) && Bun.which(editor) !== null;
  if (platform === "win32") {
    return [env.ComSpec ?? "cmd.exe", "/d", "/s", "/c", `"${isProgram ? `"${editor}"` : editor} "%YO_EDITED_FILE%""`];
  }
  // Without the trap, a Ctrl-C that the editor handles would still end the shell around it.
  return ["/bin/sh", "-c", isProgram ? 'exec "$0" "$@"' : `trap : INT QUIT; ${editor} "$@"`, editor, path];
}

/** Opens `path` in the user's editor and waits until it closes. */
export async function editFile(host: Host, path: string): Promise<void> {
  const editor = chooseEditor(host);
  const env = { ...host.env, YO_EDITED_FILE: path };
  const code = await runInForeground(host, editorCommand(host, editor, path), { env, isVerbatim: true }).catch(
    (error) => {
      throw new YoError("usage", `Could not start the editor ${editor}: ${messageOf(error)}`, HINT, { cause: error });
    },
  );
  if (code === SHELL_NOT_FOUND) throw new YoError("usage", `The editor ${editor} was not found.`, HINT);
  if (code !== 0) {
    throw new YoError("input", `The editor ${editor} ended with code ${code}.`, `Whatever it saved is in ${path}.`);
  }
}
