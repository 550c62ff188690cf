import { mockProvider } from "./mock-provider.ts";
import { KEYS, yoInTerminal } from "./terminal.ts";
import { sandbox } from "./yo.ts";

export const paste = (text) => `\x1b[200~${text}\x1b[201~`;

export async function user(env = {}) {
  const mock = await mockProvider();
  const box = sandbox({ config: mock.config(), env });
  const asked = () => mock.requests.filter(({ method }) => method === "POST");
  /** The texts of the last request. */
  const sent = () =>
    asked()
      .at(-1)
      .messages.map(({ text }) => text);
  let answers = 0;

  async function chat(args = [], options = {}) {
    const terminal = yoInTerminal(box, ["chat", ...args], options);
    await terminal.waitFor(/^>$/m);
    /** Types a line, and waits for `wanted` and then an empty prompt. */
    async function enter(keys, wanted) {
      terminal.type(keys + KEYS.enter);
      return terminal.waitFor((screen) => screen.includes(wanted) && screen.endsWith("\n>"));
    }
    /** Types a line, and returns the message that the provider got. */
    async function say(keys) {
      const answer = `Answer ${++answers}.`;
      mock.reply(answer);
      await enter(keys, answer);
      return sent().at(-1);
    }
    return { ...terminal, enter, say };
  }
  return { mock, box, asked, sent, chat };
}
