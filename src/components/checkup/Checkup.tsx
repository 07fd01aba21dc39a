/** A test of camera, microphone, loudspeaker and network, before a call. */
import {
  Camera,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  Mic,
  Network,
  Volume2,
  type LucideIcon,
} from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { watchSpeech } from '../../media/meter';
import { playTone } from '../../media/tones';
import { testNetwork, type NetworkResult } from '../../store/network-test';
import { showSheet } from '../../store/panels';
import { useSite } from '../../store/site';
import { Sheet } from '../common/Sheet';
import { useTrack } from '../common/use-track';
import { DevicesPanel } from '../devices/DevicesPanel';
import { MicrophoneMeter } from '../home/Preview';
import { text } from '../text';
import { checkupText as words } from '../text/en-checkup';
import './checkup.css';
import { lookAt, type Sight } from './sight';

type Verdict = 'waiting' | 'passed' | 'failed';

const VERDICTS = { waiting: CircleDashed, passed: CircleCheck, failed: CircleAlert };
const SILENCE_MS = 10_000;
/** Beyond this round trip, people begin to talk over each other. */
const SLOW_MS = 300;

interface CheckProps {
  name: keyof typeof words.names;
  icon: LucideIcon;
  verdict: Verdict;
  finding: string;
  children?: ReactNode;
}

function Check({ name, icon: Icon, verdict, finding, children }: CheckProps) {
  const Mark = VERDICTS[verdict];
  return (
    <section className="checkup-step" data-check={name} data-verdict={verdict}>
      <Icon />
      <div>
        <h3>{words.names[name]}</h3>
        <p className="quiet small" role="status">
          {finding}
        </p>
        {children}
      </div>
      <Mark role="img" aria-label={words.verdicts[verdict]} />
    </section>
  );
}

function CameraView({
  track,
  onSight,
}: {
  track: MediaStreamTrack;
  onSight: (id: string, sight: Sight) => void;
}) {
  const video = useRef<HTMLVideoElement>(null);
  useTrack(video, track);
  useEffect(
    () => (video.current ? lookAt(video.current, (sight) => onSight(track.id, sight)) : undefined),
    [track, onSight],
  );
  return <video ref={video} autoPlay muted playsInline />;
}

function CameraCheck() {
  const {
    devices: { cameras, cameraStatus },
    cameraOff,
  } = useSite();
  const [sights, setSights] = useState<Record<string, Sight | undefined>>({});
  const [onSight] = useState(
    () => (id: string, sight: Sight) => setSights((all) => ({ ...all, [id]: sight })),
  );
  const seen = cameras.map(({ id }) => sights[id]);
  const find = (): [Verdict, string] => {
    if (cameraOff) return ['failed', text.devices.cameraOff];
    if (cameraStatus === 'opening' || seen.includes(undefined)) return ['waiting', words.testing];
    if (cameraStatus !== 'ready') return ['failed', text.devices.camera[cameraStatus]];
    const fault = seen.find((sight) => sight?.type !== 'live');
    if (fault) return ['failed', fault.type === 'dark' ? words.camera.dark : words.camera.still];
    return ['passed', words.camera.live(seen[0]?.height ?? 0, Math.round(seen[0]?.framesPerSecond ?? 0))];
  };
  const [verdict, finding] = find();
  return (
    <Check name="camera" icon={Camera} {...{ verdict, finding }}>
      <div className="checkup-cameras">
        {cameras.map((track) => (
          <CameraView key={track.id} track={track} onSight={onSight} />
        ))}
      </div>
    </Check>
  );
}

function MicrophoneCheck() {
  const {
    devices: { microphone, microphoneStatus },
    muted,
  } = useSite();
  const [result, setResult] = useState<{ track: MediaStreamTrack; heard: boolean }>();
  useEffect(() => {
    if (!microphone) return;
    const timer = setTimeout(() => setResult({ track: microphone, heard: false }), SILENCE_MS);
    const stop = watchSpeech(
      microphone,
      () => {
        clearTimeout(timer);
        setResult({ track: microphone, heard: true });
      },
      1,
    );
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [microphone]);
  const find = (): [Verdict, string] => {
    if (microphoneStatus !== 'ready' && microphoneStatus !== 'opening')
      return ['failed', text.devices.microphone[microphoneStatus]];
    if (muted) return ['failed', words.microphone.muted];
    if (result?.track !== microphone) return ['waiting', words.microphone.speak];
    return result.heard ? ['passed', words.microphone.heard] : ['failed', words.microphone.silent];
  };
  const [verdict, finding] = find();
  return (
    <Check name="microphone" icon={Mic} {...{ verdict, finding }}>
      <MicrophoneMeter />
    </Check>
  );
}

function SpeakerCheck() {
  const [step, setStep] = useState<'untried' | 'playing' | 'heard' | 'unheard'>('untried');
  useEffect(() => (step === 'playing' ? playTone('ring') : undefined), [step]);
  const verdict = step === 'heard' ? 'passed' : step === 'unheard' ? 'failed' : 'waiting';
  const playing = step === 'playing';
  return (
    <Check name="speaker" icon={Volume2} verdict={verdict} finding={words.speaker[step]}>
      <div className="checkup-actions">
        <button className="button compact" onClick={() => setStep(playing ? 'heard' : 'playing')}>
          {playing ? words.speaker.yes : words.speaker.play}
        </button>
        {playing && (
          <button className="button compact" onClick={() => setStep('unheard')}>
            {words.speaker.no}
          </button>
        )}
      </div>
    </Check>
  );
}

function NetworkCheck() {
  const [result, setResult] = useState<NetworkResult>();
  useEffect(() => {
    if (!result) void testNetwork().then(setResult);
  }, [result]);
  const find = (): [Verdict, string] => {
    if (!result) return ['waiting', words.testing];
    if (!('ms' in result)) return ['failed', words.network[result.type]];
    const ms = Math.max(1, Math.round(result.ms));
    return ms > SLOW_MS ? ['failed', words.network.slow(ms)] : ['passed', words.network[result.type](ms)];
  };
  const [verdict, finding] = find();
  return (
    <Check name="network" icon={Network} {...{ verdict, finding }}>
      <div className="checkup-actions">
        <button className="button compact" onClick={() => setResult(undefined)}>
          {words.network.again}
        </button>
        <button className="button compact" onClick={() => showSheet('diagnostics')}>
          {words.network.diagnostics}
        </button>
      </div>
    </Check>
  );
}

export function Checkup() {
  return (
    <Sheet title={text.home.checkup}>
      <CameraCheck />
      <MicrophoneCheck />
      <SpeakerCheck />
      <NetworkCheck />
      <details className="checkup-devices">
        <summary>{words.choose}</summary>
        <DevicesPanel />
      </details>
    </Sheet>
  );
}
