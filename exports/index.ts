/** `triptych`: the server, for a program to start. */
export { loadConfig, parseConfig, type Config, type ConfigInput } from '../server/config';
export { createLogger } from '../server/log';
export { serve, type RunningServer, type ServeOptions } from '../server/serve';
