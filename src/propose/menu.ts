import type { Keyboard } from "../terminal/keyboard/keyboard.ts";
import type { Paint } from "../terminal/style.ts";

const KEYS = { run: "r", edit: "e", prompt: "p", revise: "v", explain: "x", copy: "c", cancel: "q" } as const;

export type Choice = keyof typeof KEYS;

/** Breaks only between choices. */
function menuView(choices: readonly Choice[], paint: Paint, width: number): string {
  const rows: string[] = [];
  for (const choice of choices) {
    const item = `[${paint("bold", KEYS[choice])}] ${choice === "prompt" ? "put on prompt" : choice}`;
    const longer = `${rows.at(-1)}  ${item}`;
    if (rows.length > 0 && Bun.stringWidth(longer) <= width) rows[rows.length - 1] = longer;
    else rows.push(item);
  }
  return rows.join("\n");
}

/** Waits for one of `keys`, pressed by itself. There is no default, so Enter does nothing. Undefined on backing out. */
export async function pressed(keyboard: Keyboard, keys: readonly string[]): Promise<string | undefined> {
  for (;;) {
    const event = await keyboard.next();
    if (event === "closed" || event === "interrupt" || event === "escape" || event === "deleteOrEnd") return undefined;
    if (event === "suspend") keyboard.suspend();
    const key = await keyboard.loneKey(event);
    if (key && keys.includes(key)) return key;
  }
}

export async function choose(keyboard: Keyboard, leftOut: readonly Choice[], paint: Paint): Promise<Choice> {
  const choices = (Object.keys(KEYS) as Choice[]).filter((choice) => !leftOut.includes(choice));
  keyboard.screen.write(`${menuView(choices, paint, keyboard.screen.columns())}\n`);
  const keys = choices.map((choice) => KEYS[choice]);
  const key = await pressed(keyboard, keys);
  return choices.find((choice) => KEYS[choice] === key) ?? "cancel";
}
