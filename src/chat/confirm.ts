import type { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { editLine } from "../terminal/keyboard/line-editor.ts";

/** Only a y or yes typed after the question counts. Other words, such as a message typed too soon, ask it again. */
export async function confirm(keyboard: Keyboard, question: string): Promise<boolean> {
  await keyboard.discard();
  for (;;) {
    const { outcome, text } = await editLine(keyboard, { prompt: `${question} [y/N] `, ignoresPastes: true });
    if (outcome !== "entered" || /^(?:no?)?$/i.test(text.trim())) return false;
    if (/^y(?:es)?$/i.test(text.trim())) return true;
  }
}
