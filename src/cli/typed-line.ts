// Lets the rule for a typed line ask the real router which words are a question.
import { ask } from "../commands/ask.ts";
import type { Command } from "../commands/command.ts";
import { quoteLine } from "../shell/init/quote-line.ts";
import type { LiveShell } from "../shell/init/shells.ts";
import { findProgram } from "../system/find-program.ts";
import type { Host } from "../system/host.ts";
import { homeFolder } from "../system/paths.ts";
import { optionsOf, route, takesText } from "./route.ts";
import { scan } from "./scan.ts";

export function quoteTypedLine(line: string, shell: LiveShell, host: Host, commands: readonly Command[]): string {
  const textOptions = Object.assign({}, ...commands.filter(takesText).map(optionsOf));
  return quoteLine(line, {
    shell,
    home: homeFolder(host),
    isProgram: (word) => findProgram(word, host.env) !== null,
    takesValue: (word) => scan([word, "value"], textOptions, "leading").words.length === 0,
    route(args) {
      const { command, path, args: words } = route(args, commands, ask);
      const name = command.paths[0]?.[0] ?? "";
      return { name, namedBy: path[0], takesText: takesText(command), words: words.length };
    },
  });
}
