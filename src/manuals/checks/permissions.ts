import { posix } from "node:path";
import type { ProgramUse } from "../annotate/annotation.ts";
import { hasFlag, isVariable, starters } from "./uses.ts";

const SENSITIVE =
  /^\/(?:dev|etc|proc|sys|boot|usr|s?bin|lib(?:64)?|System)(?:\/|$)|^\/(?:\*|var\/?|home\/?|root\/?)?$|(?:^|\/)\.(?:ssh(?:\/|$)|(?:bash|zsh)rc$|\w*profile$|zshenv$)/;
const SECRET = /(?:^|\/)(?:id_\w+|\.env|credentials|[^/]*\.(?:pem|key))$/;
const ADDS_EXECUTE = /^[ugoa]*\+x$/;
const PRIVATE = /^(?:0?[467]00|(?:go|og|g|o)(?:-[rwx]+|=))$/;
/** The owner can still read, nobody else can write, and no special bit is set. */
const ORDINARY = /^(?:0?[4-7][0145][0145]|u\+[rwx]+|[ugoa]*\+[rxX]+|[ugoa]*-w)$/;

/** Even a new file or an added line here changes how the system or the user's account behaves. */
export function isSensitive(path: string): boolean {
  return SENSITIVE.test(posix.normalize(path));
}

/** Whether a `chmod` gives named files an everyday mode. */
export function isPlainChmod(use: ProgramUse): boolean {
  const [mode = "", ...paths] = use.operands.map(({ value }) => value);
  const isFed = starters(use).some(({ name }) => /^(?:xargs|parallel|find|fd)$/.test(name));
  if (isFed || paths.length === 0 || hasFlag(use, "-R --recursive --reference")) return false;
  if (ADDS_EXECUTE.test(mode)) return true;
  if (use.operands.some((word) => isVariable(word, use))) return false;
  return mode
    .split(",")
    .every((clause) =>
      PRIVATE.test(clause)
        ? paths.every((path) => !isSensitive(path) || /\.ssh\b/.test(path))
        : ORDINARY.test(clause) && paths.every((path) => !isSensitive(path) && !SECRET.test(path)),
    );
}
