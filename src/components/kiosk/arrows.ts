type Box = Pick<DOMRect, 'left' | 'right' | 'top' | 'bottom'>;

const gap = (from: number, to: number, otherFrom: number, otherTo: number) =>
  Math.max(0, otherFrom - to, from - otherTo);

/** The index of the nearest box that lies the way an arrow key points, or -1. */
export function nearest(from: Box, boxes: readonly Box[], key: string): number {
  const costs = boxes.map((box) => {
    const ahead = {
      ArrowLeft: from.left - box.right,
      ArrowRight: box.left - from.right,
      ArrowUp: from.top - box.bottom,
      ArrowDown: box.top - from.bottom,
    }[key];
    if (ahead === undefined || ahead < -2) return Infinity;
    const aside = /Left|Right/.test(key)
      ? gap(from.top, from.bottom, box.top, box.bottom)
      : gap(from.left, from.right, box.left, box.right);
    return ahead + 3 * aside;
  });
  const least = Math.min(...costs);
  return least === Infinity ? -1 : costs.indexOf(least);
}

/** Whether the element needs this key for itself, as a text field does until the caret is at its end. */
function usesKey(element: Element | null, key: string): boolean {
  if (!(element instanceof HTMLInputElement) || !/Left|Right/.test(key)) return false;
  if (element.type === 'range') return true;
  const caret = element.selectionStart;
  return caret !== null && caret !== (key === 'ArrowLeft' ? 0 : element.value.length);
}

/** Moves the focus among whatever controls are on show, for a remote that has no Tab key. */
export function followArrow(event: KeyboardEvent): void {
  const current = document.activeElement;
  if (!event.key.startsWith('Arrow') || event.altKey || event.defaultPrevented) return;
  if (usesKey(current, event.key)) return;
  const scope = [...document.querySelectorAll('dialog:modal')].at(-1) ?? document;
  const controls = [...scope.querySelectorAll<HTMLElement>('button, input, select, summary, a[href]')].filter(
    (control) => !control.matches(':disabled') && control.getClientRects().length > 0,
  );
  const boxes = controls.map((control) => control.getBoundingClientRect());
  const from = boxes[controls.findIndex((control) => control === current)];
  const first = controls.find((control) => control.matches('.sound-prompt, .call-bar *')) ?? controls[0];
  event.preventDefault();
  (from ? controls[nearest(from, boxes, event.key)] : first)?.focus();
}
