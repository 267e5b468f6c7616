/** For transports, and for strategies that have workers of their own. */
export type { Job, PluginName, Problem } from '../job/job.js';
export { serve } from '../worker/serve.js';
export {
  type Batch,
  type Order,
  type Report,
  type WorkReport,
  errorOf,
} from '../messaging/protocol.js';
export type { Channel, Link, Listener, Transport } from '../messaging/transport.js';
