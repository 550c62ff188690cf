/** `text` as one word that a POSIX shell takes literally. */
export const singleQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
