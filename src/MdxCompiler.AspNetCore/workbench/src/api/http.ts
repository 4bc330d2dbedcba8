import { askText } from '../ui/dialogs';
import type { Finding } from './types';

const tokenKey = 'mdx-token';

// The script is served from ROOT/workbench/, wherever the host has mapped ROOT.
const base = new URL('../api/', import.meta.url);

let signingIn: Promise<boolean> | undefined;

/** The server said no, or could not be reached. */
export class Refusal extends Error {
  constructor(message: string, readonly findings: Finding[] = [], readonly status = 0) {
    super(message);
  }
}

export interface Options { query?: Record<string, string | number | undefined>; body?: unknown; signal?: AbortSignal }

export async function send(method: string, path: string, options: Options = {}): Promise<Response> {
  const token = sessionStorage.getItem(tokenKey);
  const response = await fetch(urlOf(path, options), {
    method,
    signal: options.signal,
    body: options.body === undefined ? undefined : JSON.stringify(options.body),
    headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
  }).catch((failure: unknown) => {
    throw options.signal?.aborted ? failure : new Refusal('The server cannot be reached. Nothing that you have typed is lost; try again when it is back.');
  });
  if (response.ok) {
    return response;
  }

  if (response.status === 401 && response.headers.get('WWW-Authenticate')?.startsWith('Bearer') && await signIn(token !== null)) {
    return send(method, path, options);
  }

  throw await refusalOf(response);
}

export async function json<T>(method: string, path: string, options?: Options): Promise<T> {
  return await (await send(method, path, options)).json() as T;
}

function urlOf(path: string, { query = {} }: Options): URL {
  const url = new URL(path, base);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) {
      url.searchParams.set(name, String(value));
    }
  }

  return url;
}

// The requests that are refused together share one prompt.
function signIn(wasWrong: boolean): Promise<boolean> {
  const hint = wasWrong ? 'The server refused that token.' : 'This server needs its token. It is kept until you close this tab.';
  return signingIn ??= askText({ title: 'Sign in', label: 'Token', hint, action: 'Sign in', isSecret: true }).then((token) => {
    signingIn = undefined;
    if (token) {
      sessionStorage.setItem(tokenKey, token);
    }

    return Boolean(token);
  });
}

async function refusalOf(response: Response): Promise<Refusal> {
  const { diagnostics = [] } = await response.json().catch(() => ({})) as { diagnostics?: Finding[] };
  const fallback = response.status === 401 ? 'Sign in first, then load this page again.'
    : response.status === 403 ? 'You are not allowed to do this.'
    : `The server answered with status ${response.status}.`;
  return new Refusal(diagnostics.map((finding) => finding.message).join('\n') || fallback, diagnostics, response.status);
}
