export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
}

/** Counts files on one line of a terminal, or every few seconds in a log. A short run shows nothing. */
export class Progress {
  private done = 0;
  private shownAt = Date.now();
  private isOnScreen = false;

  constructor(
    private readonly total: number,
    private readonly output: Output,
  ) {}

  advance(): void {
    this.done++;
    const { isTTY = false } = this.output;
    if (this.done === this.total || Date.now() - this.shownAt < (isTTY ? 200 : 3000)) return;
    this.clear();
    this.output.write(`Checked ${this.done} of ${this.total} files${isTTY ? '' : '\n'}`);
    this.shownAt = Date.now();
    this.isOnScreen = isTTY;
  }

  clear(): void {
    if (this.isOnScreen) this.output.write('\r\u001b[K');
    this.isOnScreen = false;
  }
}
