import type { Env } from "./host.ts";

/** The path of a program on the PATH of `env`. A copy of Windows's environment spells that name `Path`. */
export function findProgram(name: string, env: Env): string | null {
  return Bun.which(name, { PATH: env.PATH ?? env.Path ?? "" });
}
