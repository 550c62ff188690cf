// Asks the user whether a call may run.
import type { Context } from "../context.ts";
import { openKeyboard } from "../terminal/keyboard/controlling-terminal.ts";
import type { Keyboard } from "../terminal/keyboard/keyboard.ts";
import { editLine } from "../terminal/keyboard/line-editor.ts";
import { wrap } from "../terminal/wrap.ts";
import type { Approval } from "./tool.ts";

type Choice = "once" | "always" | "no" | "stop" | "no terminal";

const CHOICES: Record<string, Choice> = { y: "once", a: "always", n: "no" };
const MENU = "Allow it? [y] yes  [a] yes for this conversation  [n] no ";
const ROWS_BELOW = 4;

/** Spells out what a terminal would hide or act on. Removing it would show something else than what runs. */
function visible(text: string): string {
  const hidden = /(?![\n ])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/gu;
  return text.replace(hidden, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

function describe(name: string, { action, warnings, risks }: Approval, { screen }: Keyboard, context: Context): string {
  const { reporter } = context;
  const paint = reporter.paintAside;
  const width = screen.columns();
  // The bar keeps a line of the action from passing for one of yo's own.
  const lines = visible(action).split("\n");
  const rows = lines.reduce((sum, line) => sum + Math.ceil((Bun.stringWidth(line) + 2) / width), 0);
  const alerts = [
    ...warnings.map((warning) => `${paint("yellow", "Warning:")} ${reporter.clean(warning)}`),
    ...(risks.length > 0 ? [`${paint("red", "High risk:")} ${reporter.clean(risks.join("; "))}.`] : []),
    ...(rows + warnings.length + ROWS_BELOW > screen.rows() ? [paint("yellow", "Scroll up to read all of it.")] : []),
  ];
  const shown = lines.map((line) => `${paint("dim", "│")} ${paint("bold", line)}`);
  return `${[`The model asks for ${name}:`, ...shown, ...alerts.map((alert) => wrap(alert, width))].join("\n")}\n`;
}

/** Only a key pressed by itself counts. There is no default, so Enter does nothing. */
async function chooseByKey(keyboard: Keyboard): Promise<Choice> {
  keyboard.screen.write(MENU);
  for (;;) {
    const event = await keyboard.next();
    if (event === "interrupt" || event === "closed") return "stop";
    if (event === "escape" || event === "deleteOrEnd") return "no";
    if (event === "suspend") keyboard.suspend();
    const key = await keyboard.loneKey(event);
    const choice = key && CHOICES[key];
    if (choice) return choice;
  }
}

async function choose(name: string, approval: Approval, keyboard: Keyboard, context: Context): Promise<Choice> {
  keyboard.screen.write(describe(name, approval, keyboard, context));
  await keyboard.discard();
  if (approval.risks.length === 0) return chooseByKey(keyboard).finally(() => keyboard.screen.write("\n"));
  const { outcome, text } = await editLine(keyboard, { prompt: "Type yes to run it: ", ignoresPastes: true });
  if (outcome === "cancelled") return "stop";
  return outcome === "entered" && text.trim().toLowerCase() === "yes" ? "once" : "no";
}

export async function askApproval(name: string, approval: Approval, context: Context): Promise<Choice> {
  const held = context.keyboard;
  if (held) return held.prompting(() => choose(name, approval, held, context));
  const { keyboard } = openKeyboard(context.host);
  if (!keyboard) return "no terminal";
  return choose(name, approval, keyboard, context).finally(() => keyboard.close());
}
