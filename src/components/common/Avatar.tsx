import './avatar.css';

function initials(name: string): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [name];
  return words
    .slice(0, 2)
    .map(([first]) => first)
    .join('')
    .toUpperCase();
}

export function Avatar({ name, ringing = false }: { name: string; ringing?: boolean }) {
  return (
    <div className={ringing ? 'avatar ringing' : 'avatar'} aria-hidden>
      {initials(name)}
    </div>
  );
}
