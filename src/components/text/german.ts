/** Fetched only when German is chosen. Each export has the name that its English module gives to `translated`. */
export { main } from './de';
export { account } from './de-account';
export { call } from './de-call';
export { kiosk } from './de-kiosk';
export { room } from './de-room';
export { roomHome } from './de-room-home';
export { screens } from './de-screens';
export { checkup } from './de-checkup';
export { diagnostics } from './de-diagnostics';
