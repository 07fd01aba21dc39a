export default function SetupPage({ onClose }: { onClose: () => void }) {
  return <button onClick={onClose}>Close</button>;
}
