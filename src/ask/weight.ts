import type { Attachment } from "../input/attachment.ts";
import { textMessage } from "../message.ts";
import { fewestTokens } from "../providers/local/tokens.ts";

const LARGE_TOKENS = 25_000;
const HEAVIEST_NAMED = 3;
const CHARACTERS_IN_A_TOKEN = 4;

/** The usual rule of thumb, or more where the text is dense with digits, symbols or Chinese. */
function tokensIn(text: string): number {
  const fewest = fewestTokens({ model: "", messages: [textMessage("user", text)] });
  return Math.max(fewest, text.length / CHARACTERS_IN_A_TOKEN);
}

/** Two digits are as many as the estimate has. */
const rounded = (tokens: number): string => Number(tokens.toPrecision(2)).toLocaleString("en");

/** Says what large attachments weigh. Undefined for small ones. */
export function describeWeight(attachments: readonly Attachment[]): string | undefined {
  const texts = attachments.filter((attachment) => attachment.kind === "text");
  if (texts.reduce((sum, { text }) => sum + text.length, 0) < LARGE_TOKENS) return undefined;
  const weights = texts.map(({ name = "standard input", text }) => ({ name, tokens: tokensIn(text) }));
  const total = weights.reduce((sum, { tokens }) => sum + tokens, 0);
  if (total < LARGE_TOKENS) return undefined;
  const size = `This request holds about ${rounded(total)} tokens of text`;
  if (weights.length === 1) return `${size}, from ${weights[0]?.name}.`;
  const heaviest = weights.sort((a, b) => b.tokens - a.tokens).slice(0, HEAVIEST_NAMED);
  const list = heaviest.map(({ name, tokens }) => `${name} (${rounded(Math.ceil(tokens))})`).join(", ");
  return `${size} in ${weights.length} files. The largest: ${list}.`;
}
