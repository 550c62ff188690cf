import type { InitShell } from "./shells.ts";
import bash from "./yo.bash" with { type: "text" };
import fish from "./yo.fish" with { type: "text" };
import powershell from "./yo.ps1" with { type: "text" };
import zsh from "./yo.zsh" with { type: "text" };
import bashBle from "./yo-ble.bash" with { type: "text" };
import bashKeys from "./yo-keys.bash" with { type: "text" };

export const INIT_SCRIPTS: Record<InitShell, string> = {
  bash: [bash, bashBle, bashKeys].join("\n"),
  zsh,
  fish,
  powershell,
};
