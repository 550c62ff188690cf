// Lets the rule for a typed line ask the real router which words are a question.
import { ask } from "../commands/ask.ts";
import { quoteLine } from "../shell/init/quote-line.ts";
import type { LiveShell } from "../shell/init/shells.ts";
import { findProgram } from "../system/find-program.ts";
import type { Host } from "../system/host.ts";
import { homeFolder } from "../system/paths.ts";
import { COMMANDS } from "./registry.ts";
import { optionsOf, route, takesText } from "./route.ts";
import { scan } from "./scan.ts";

export function quoteTypedLine(line: string, shell: LiveShell, host: Host): string {
  const textOptions = Object.assign({}, ...COMMANDS.filter(takesText).map(optionsOf));
  return quoteLine(line, {
    shell,
    home: homeFolder(host),
    isProgram: (word) => findProgram(word, host.env) !== null,
    takesValue: (word) => scan([word, "value"], textOptions, "leading").words.length === 0,
    route(args) {
      const { command, path, args: words } = route(args, COMMANDS, ask);
      const name = command.paths[0]?.[0] ?? "";
      return { name, namedBy: path[0], takesText: takesText(command), words: words.length };
    },
  });
}
