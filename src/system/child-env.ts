import type { Env } from "./host.ts";

/** The environment for a program that yo starts. The shell integration sets what is left out for yo alone. */
export function childEnv(env: Env): Env {
  const { YO_SHELL, YO_LAST_COMMAND, YO_LAST_STATUS, YO_HANDOFF, YO_SESSION, YO_PICK, ...rest } = env;
  return rest;
}
