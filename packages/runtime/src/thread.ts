// The entry of a worker thread.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { messageOf, PluginRegistry, TimeZone } from '@freshet/core/internal';
import { followRecipe, unpackPlan } from '@freshet/planner';
import { HostedScan } from './parallel/hosted-scan.js';
import type { FragmentPlan, FromWorker, ToWorker, WorkerSetup } from './parallel/messages.js';

const port = parentPort as MessagePort;
const setup = workerData as WorkerSetup;
const plugins = new PluginRegistry(setup.applicationDirectories);
const timeZone = TimeZone.of(setup.timeZone);
const scans = new Map<number, HostedScan>();

function post(message: FromWorker): void {
  const rows = message.kind === 'parcel' ? message.parcel.rows : undefined;
  port.postMessage(message, rows && ([rows.tags.buffer, rows.numbers.buffer, rows.others.buffer] as ArrayBuffer[]));
}

async function open(scan: number, plan: FragmentPlan): Promise<void> {
  try {
    scans.set(scan, new HostedScan(scan, plan, await followRecipe(plan.recipe, plugins, timeZone), timeZone, post));
    post({ kind: 'opened', scan });
  } catch (error) {
    post({ kind: 'refused', scan, reason: messageOf(error) });
  }
}

async function close(scan: number): Promise<void> {
  await scans.get(scan)?.close();
  scans.delete(scan);
  post({ kind: 'closed', scan });
}

port.on('message', (message: ToWorker) => {
  const hosted = scans.get(message.scan);
  switch (message.kind) {
    case 'open':
      return open(message.scan, unpackPlan(message.plan));
    case 'run':
      return hosted?.run(message.id, message.task);
    case 'taken':
      return hosted?.taken(message.id, message.weight);
    case 'cancel':
      return hosted?.cancel(message.id);
    case 'close':
      return close(message.scan);
  }
});
