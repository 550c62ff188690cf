import type { INIT_SHELLS } from "./shells.ts";

/** The line of a start-up file that loads the integration. It does nothing, silently, once yo is uninstalled. */
export const STARTUP_LINES: Record<(typeof INIT_SHELLS)[number], string> = {
  bash: 'if command -v yo >/dev/null; then eval "$(yo init bash)"; fi',
  zsh: 'if command -v yo >/dev/null; then eval "$(yo init zsh)"; fi',
  fish: "if command -q yo; yo init fish | source; end",
  powershell: "if (Get-Command yo -ErrorAction Ignore) { yo init powershell | Out-String | Invoke-Expression }",
};
