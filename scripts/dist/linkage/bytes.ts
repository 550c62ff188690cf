/** The text from `at` to the next zero byte. */
export function textAt(file: Buffer, at: number): string {
  const end = file.indexOf(0, at);
  if (end === -1) throw new Error("a name runs past its end");
  return file.toString("latin1", at, end);
}
