import type { Rig, RigPlan, RigState } from '../rig';

/** The drawn rig, whose artwork is fetched only by those who use it. */
export function openDrawnRig(onState: (state: RigState) => void): Rig {
  let rig: Rig | undefined;
  let wanted: RigPlan | null = null;
  import('./drawn-rig').then(
    ({ DrawnRig }) => {
      if (wanted) (rig = new DrawnRig(onState)).update(wanted);
    },
    () => {
      if (wanted)
        onState({ cameras: [], cameraStatus: 'missing', microphone: null, microphoneStatus: 'missing' });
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
