import { lazy, Suspense, type ComponentType } from 'react';
import { text } from '../text';

function Unavailable() {
  return (
    <p className="error" role="alert">
      {text.notLoaded}
    </p>
  );
}

/** A view whose code is fetched when it is first shown. If that fails, the call goes on without it. */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  const View = lazy<ComponentType<Props>>(async () => ({ default: await load().catch(() => Unavailable) }));
  return function OnDemand(props: Props) {
    return (
      <Suspense>
        <View {...props} />
      </Suspense>
    );
  };
}
