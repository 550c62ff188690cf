const MIB = 1024 * 1024;
const MOST_BYTES = 8 * MIB;
/** Each line is parsed, so many short ones cost more than their size says. */
const MOST_LINES = 20_000;
const NEWLINE = 10;

/** How much a server may still send before yo next asks it something. */
export class Allowance {
  private bytes = 0;
  private lines = 0;

  renew(): void {
    this.bytes = this.lines = 0;
  }

  /** Throws once the server has sent too much. */
  spend(chunk: Uint8Array): void {
    this.bytes += chunk.length;
    for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) this.lines++;
    if (this.bytes > MOST_BYTES) throw new Error(`It sent more than ${MOST_BYTES / MIB} MiB at once.`);
    if (this.lines > MOST_LINES) throw new Error(`It sent more than ${MOST_LINES} lines at once.`);
  }
}
