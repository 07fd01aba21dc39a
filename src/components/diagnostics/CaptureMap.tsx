import type { Mapping } from '../../store/diagnostics/report';
import { diagnosticsText as words } from '../text/en-diagnostics';

export function CaptureMap({ lines }: { lines: readonly Mapping[] }) {
  return (
    <table className="capture-map small">
      <thead>
        <tr>
          {Object.values(words.columns).map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {lines.map(({ mid, kind, direction, encoding, capture }) => (
          <tr key={mid} className={encoding && !capture ? 'quiet' : undefined}>
            <td>{capture ?? (encoding ? words.unconfigured : '–')}</td>
            <td>{encoding ?? '–'}</td>
            <td>
              {kind}, mid {mid}
            </td>
            <td>{direction}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
