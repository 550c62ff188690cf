// Answers `yo init --quote`, which runs at each Enter on a line that calls yo, so it loads as few commands as it can.
import type { LiveShell } from "../shell/init/shells.ts";
import type { Host } from "../system/host.ts";
import type { LoadedCommand } from "./registry.ts";
import { commandsFor } from "./route.ts";
import { quoteWith } from "./typed-line.ts";

/** Only reading the line shows which commands it names, so it is read again once those are loaded. */
export async function quoteTypedLine(line: string, shell: LiveShell, host: Host): Promise<string> {
  const commands = new Map<LoadedCommand["commandClass"], LoadedCommand>();
  for (;;) {
    const routed: (readonly string[])[] = [];
    const quoted = quoteWith([...commands.values()], line, shell, host, (args) => routed.push(args));
    const known = commands.size;
    for (const args of routed)
      for (const command of await commandsFor(args)) commands.set(command.commandClass, command);
    if (commands.size === known) return quoted;
  }
}
