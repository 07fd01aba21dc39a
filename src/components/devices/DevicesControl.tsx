export function DevicesControl() {
  return null;
}
