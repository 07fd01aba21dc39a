/** A further window of this page. It runs no script: the page draws into it. */
import { fillMonitor, type Monitor } from './details';
import './outpost.css';

/** A window that is killed, or kept for going back, may send no `pagehide`. */
const WATCH_MS = 500;

export interface Outpost {
  key: number;
  window: Window;
  root: HTMLElement;
  /** Absent on a window that was popped out by hand. */
  monitor?: Monitor;
  close(): void;
}

let opened = 0;

/** Views that load on demand bring more style sheets, so the copy is kept up. */
function mirrorStyles(target: Document): MutationObserver {
  const copied = new WeakSet<Element>();
  const copy = () => {
    for (const sheet of document.head.querySelectorAll('link[rel=stylesheet], style')) {
      if (copied.has(sheet)) continue;
      copied.add(sheet);
      const clone = target.importNode(sheet, true);
      if (sheet instanceof HTMLLinkElement) clone.setAttribute('href', sheet.href);
      target.head.append(clone);
    }
  };
  const observer = new MutationObserver(copy);
  observer.observe(document.head, { childList: true });
  copy();
  return observer;
}

function openBlank(monitor?: Monitor): { target: Window; page: Document } | null {
  const bounds = monitor
    ? `left=${monitor.availLeft},top=${monitor.availTop},width=${monitor.availWidth},height=${monitor.availHeight}`
    : 'width=960,height=540';
  let target: Window | null = null;
  try {
    target = window.open('', '_blank', `popup,${bounds}`);
    return target && !target.closed ? { target, page: target.document } : null;
  } catch {
    // A sandbox may refuse the window, or give it another origin.
    target?.close();
    return null;
  }
}

/** Null where the browser gives no usable window. `onGone` tells of an end that `close` did not cause. */
export function openOutpost(
  monitor: Monitor | undefined,
  onGone: (outpost: Outpost) => void,
): Outpost | null {
  const blank = openBlank(monitor);
  if (!blank) return null;
  const { target, page } = blank;
  page.title = document.title;
  page.documentElement.lang = document.documentElement.lang;
  const root = page.body.appendChild(Object.assign(page.createElement('main'), { className: 'outpost' }));
  const styles = mirrorStyles(page);
  const listening = new AbortController();
  const close = () => {
    listening.abort();
    styles.disconnect();
    clearInterval(watch);
    target.close();
  };
  const outpost: Outpost = { key: opened++, window: target, root, monitor, close };
  const gone = () => {
    onGone(outpost);
    close();
  };
  const watch = setInterval(() => target.closed && gone(), WATCH_MS);
  target.addEventListener('pagehide', gone, { signal: listening.signal });
  window.addEventListener('pagehide', gone, { signal: listening.signal });
  if (monitor) void fillMonitor(target);
  return outpost;
}
