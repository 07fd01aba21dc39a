import { useEffect, type ComponentType } from 'react';
import { create } from 'zustand';
import { text } from '../text';

function Unavailable() {
  return (
    <p className="error" role="alert">
      {text.notLoaded}
    </p>
  );
}

/**
 * A view whose code is fetched when it is first shown, or on `preload`. If that fails, the call goes on
 * without it. `React.lazy` would hold the view back for 300 ms, however soon the code came.
 */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  const useView = create<{ View?: ComponentType<Props> }>(() => ({}));
  const preload = () =>
    void load()
      .catch(() => Unavailable)
      .then((View) => useView.setState({ View }));
  function OnDemand(props: Props) {
    const { View } = useView();
    useEffect(() => preload(), []);
    return View ? <View {...props} /> : null;
  }
  return Object.assign(OnDemand, { preload });
}
