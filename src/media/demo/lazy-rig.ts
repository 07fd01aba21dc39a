import type { Rig, RigPlan, Slot } from '../rig';

/** The drawn rig, whose artwork is fetched only by those who use it. */
export function openDrawnRig(onSlots: (slots: Slot[]) => void): Rig {
  let rig: Rig | undefined;
  let wanted: RigPlan | null = null;
  import('./drawn-rig').then(
    ({ DrawnRig }) => {
      if (wanted) (rig = new DrawnRig(onSlots)).update(wanted);
    },
    () => {
      if (wanted) onSlots(wanted.places.map((place) => ({ ...place, status: 'missing', track: null })));
    },
  );
  return {
    update(plan) {
      wanted = plan;
      rig?.update(plan);
    },
    close() {
      wanted = null;
      rig?.close();
    },
  };
}
