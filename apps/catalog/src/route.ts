import { useEffect, useState } from 'preact/hooks';

export type Query = Readonly<Record<string, string>>;

/** All of it is in the URL's fragment, which needs no server rules and never reaches a server. */
export interface Route {
  readonly path: readonly string[];
  readonly query: Query;
}

function currentRoute(): Route {
  const [, path = '', query = ''] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return {
    path: path.split('/').filter(Boolean),
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

export function hrefOf(path: readonly string[], query: Query = {}): string {
  const filled = Object.entries(query).filter(([, value]) => value !== '');
  // These are legal in a fragment, and keep lists of taps readable.
  const search = new URLSearchParams(filled).toString().replace(/%2C|%3A|%2F/g, decodeURIComponent);
  return `#/${path.join('/')}${search && `?${search}`}`;
}

/** Changes the query of the present page, without a step in the history. */
export function replaceQuery(query: Query): void {
  history.replaceState(undefined, '', hrefOf(currentRoute().path, query));
  dispatchEvent(new Event('hashchange'));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
