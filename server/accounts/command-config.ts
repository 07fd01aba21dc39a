import type { ServeFlags } from '../arguments';
import { loadConfig, parseConfig, type Config } from '../config';
import { DEFAULT_DATA_DIR } from './config';

/** The configuration of a command: flags outrank the environment, which outranks the file. */
export async function configFor({
  config: file,
  port,
  host,
  dataDir,
  open,
  behindProxy,
  publicUrl,
}: ServeFlags): Promise<Config & { dataDir: string }> {
  const flags = { port, host, dataDir, open, behindProxy, publicUrl };
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const config = parseConfig({ ...(await loadConfig(file)), ...Object.fromEntries(given) });
  return { ...config, dataDir: config.dataDir ?? DEFAULT_DATA_DIR };
}
