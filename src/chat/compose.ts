import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodeText } from "../system/decode.ts";
import { messageOf, systemCode, YoError } from "../system/errors.ts";
import { editFile } from "../terminal/editor.ts";
import { type Chat, lendTerminal } from "./chat.ts";

/** The text that the user saves in their editor, starting from `draft`. */
export async function composeInEditor(chat: Chat, draft: string): Promise<string> {
  if (chat.host.stdin.kind() !== "terminal") {
    throw new YoError("usage", "/edit needs a terminal.", "Attach a longer text with /file.");
  }
  let folder: string | undefined;
  let holdsWork = false;
  try {
    folder = mkdtempSync(join(tmpdir(), "yo-chat-"));
    const path = join(folder, "message.md");
    writeFileSync(path, draft && `${draft}\n`, { mode: 0o600 });
    await lendTerminal(chat, () => editFile(chat.bareHost, path));
    return decodeText(readFileSync(path)).replaceAll("\r\n", "\n").trimEnd();
  } catch (error) {
    // The error of an editor that ran and then failed points at the file.
    holdsWork = error instanceof YoError && error.code === "input";
    if (error instanceof YoError || !systemCode(error)) throw error;
    const hint = "Check that the folder for temporary files can be written.";
    throw new YoError("disk", `Could not use a file for the message: ${messageOf(error)}`, hint, { cause: error });
  } finally {
    if (folder && !holdsWork) rmSync(folder, { recursive: true, force: true });
  }
}
