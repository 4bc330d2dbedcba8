/** For requests of which only the newest matters: starting one aborts the one before. */
export class Latest {
  private controller = new AbortController();

  /** Waits a moment for a newer request, and gives the signal for this one. It rejects if a newer one came. */
  async next(delayMilliseconds = 0): Promise<AbortSignal> {
    this.abort();
    const { signal } = this.controller = new AbortController();
    await new Promise((resolve) => setTimeout(resolve, delayMilliseconds));
    signal.throwIfAborted();
    return signal;
  }

  abort(): void {
    this.controller.abort();
  }
}
