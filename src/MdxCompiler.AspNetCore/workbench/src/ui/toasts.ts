const noticeMilliseconds = 3500;
const errorMilliseconds = 9000;

/** A live region, which must be in the page before its first message. */
export const toasts = Object.assign(document.createElement('div'), { className: 'toasts', role: 'status' });

export const messageOf = (failure: unknown) => (failure instanceof Error ? failure.message : String(failure));

export const isAbort = (failure: unknown) => failure instanceof DOMException && failure.name === 'AbortError';

export function toast(text: string, isError = false): void {
  const element = Object.assign(document.createElement('div'), { className: isError ? 'toast failed' : 'toast', textContent: text });
  toasts.replaceChildren(element);
  setTimeout(() => element.remove(), isError ? errorMilliseconds : noticeMilliseconds);
}

/** Starts what the user asked for, and tells them if it fails. */
export function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch((failure: unknown) => {
    if (!isAbort(failure)) {
      toast(messageOf(failure), true);
    }
  });
}
