import { decode } from "../system/decode.ts";
import { readTerminalText } from "./terminal-log.ts";

const NAMES_SHOWN = 3;
/** A manual page strikes a letter over itself or over an underscore, which loses nothing. */
const ERASED_CHARACTER = /([^\n\x08_])\x08(?!\1)/u;

interface ReadText {
  text: string;
  /** What was guessed or left out, each as the start of a sentence that the file's name ends. */
  changes: string[];
}

/** The text of a file as the model gets it. `charset` is the encoding that a server declared. */
export function readText(bytes: Uint8Array, charset?: string): ReadText {
  const { text: decoded, guessed, damaged } = decode(bytes, charset);
  const whole = decoded.replace(/\0+/g, "");
  const { text, overdrawn } = readTerminalText(whole);
  const changes = [
    guessed && `Guessed the encoding ${guessed} for`,
    damaged && `Replaced bytes that are not valid ${damaged} in`,
    whole.length < decoded.length && "Removed NUL bytes from",
    overdrawn > 0 && "Kept only the last state of each progress bar in",
    whole.includes("\b") && ERASED_CHARACTER.test(whole) && "Left out characters that a backspace erases in",
  ];
  return { text, changes: changes.filter((change) => typeof change === "string") };
}

/** One notice for what `readText` changed in any number of files. */
export class TextChanges {
  private readonly names = new Map<string, string[]>();

  add(name: string, changes: string[]): this {
    for (const change of changes) {
      const names = this.names.get(change) ?? [];
      names.push(name);
      this.names.set(change, names);
    }
    return this;
  }

  /** Empty when nothing was changed. */
  summary(): string {
    const sentences = [...this.names].map(([change, names]) => {
      const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
      return `${change} ${names.slice(0, NAMES_SHOWN).join(", ")}${more}.`;
    });
    return sentences.join(" ");
  }
}
