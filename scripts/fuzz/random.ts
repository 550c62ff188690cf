/** Choices that depend on `key` alone, so that any input can be made again from its seed and number. */
export class Random {
  private state: number;

  constructor(key: string) {
    this.state = Bun.hash.xxHash32(key);
  }

  /** A whole number from 0 up to, but not with, `limit`. The generator is Mulberry32. */
  below(limit: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  }

  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  /** From 1 to `most`, with each order of magnitude as likely as the next. */
  size(most: number): number {
    return Math.round(most ** (this.below(1001) / 1000));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }

  some<T>(most: number, make: () => T): T[] {
    return Array.from({ length: this.size(most) }, make);
  }
}
