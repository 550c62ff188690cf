import bash from "./yo.bash" with { type: "text" };
import elvish from "./yo.elv" with { type: "text" };
import fish from "./yo.fish" with { type: "text" };
import powershell from "./yo.ps1" with { type: "text" };
import zsh from "./yo.zsh" with { type: "text" };

/** They hold no names of their own: at each Tab they ask `yo --tab-complete`. */
export const COMPLETION_SCRIPTS = { bash, zsh, fish, powershell, elvish };
