/** For a worker whose script is not there. */
export const SCRIPT_ADVICE: string =
  'if a bundler has left it out, bundle a script that calls serveWorker() from "tutti-cp/worker", and pass transport: threads({ createWorker, entry })';
