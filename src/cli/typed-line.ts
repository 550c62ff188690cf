// Lets the rule for a typed line ask the real router which words are a question.
import { quoteLine } from "../shell/init/quote-line.ts";
import type { LiveShell } from "../shell/init/shells.ts";
import { findProgram } from "../system/find-program.ts";
import type { Host } from "../system/host.ts";
import { homeFolder } from "../system/paths.ts";
import type { LoadedCommand } from "./registry.ts";
import { optionsOf, QUESTION, route, takesText } from "./route.ts";
import { scan } from "./scan.ts";

/** Quotes the line as if yo had only `commands`. `onRoute` is told each list of arguments that was routed. */
export function quoteWith(
  commands: readonly LoadedCommand[],
  line: string,
  shell: LiveShell,
  host: Host,
  onRoute?: (args: readonly string[]) => void,
): string {
  const textOptions = Object.assign({}, ...[QUESTION, ...commands].filter(takesText).map(optionsOf));
  return quoteLine(line, {
    shell,
    home: homeFolder(host),
    isProgram: (word) => findProgram(word, host.env) !== null,
    takesValue: (word) => scan([word, "value"], textOptions, "leading").words.length === 0,
    route(args) {
      onRoute?.(args);
      const { command, path, args: words } = route(args, commands);
      const name = command.paths[0]?.[0] ?? "";
      return { name, namedBy: path[0], takesText: takesText(command), words: words.length };
    },
  });
}
