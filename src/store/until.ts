import type { StoreApi } from 'zustand';

/** Resolves when a store's state passes the test, or when the time is up. */
export function until<T>(
  store: StoreApi<T>,
  test: (state: T) => boolean,
  milliseconds: number,
): Promise<void> {
  if (test(store.getState())) return Promise.resolve();
  return new Promise((resolve) => {
    const finish = () => {
      clearTimeout(timer);
      unsubscribe();
      resolve();
    };
    const timer = setTimeout(finish, milliseconds);
    const unsubscribe = store.subscribe((state) => {
      if (test(state)) finish();
    });
  });
}
