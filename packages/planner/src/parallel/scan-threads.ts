import type { PlanningEnvironment } from '../environment.js';
import type { ScanNode } from '../logical/plan.js';
import type { SourceNode } from '../physical/nodes.js';
import { isPortable } from './portable.js';

function whyOneThread({ table }: ScanNode, { exprs = [], eventTime }: SourceNode): string | undefined {
  if (table.whyNotRemade) return table.whyNotRemade;
  if (eventTime && eventTime.watermark.kind !== 'expression') return 'its watermark is no expression';
  const watermark = eventTime?.watermark.kind === 'expression' ? [eventTime.time, eventTime.watermark.expr] : [];
  return [...exprs, ...watermark].every(isPortable)
    ? undefined
    : "its event time depends on the clock or on the program's own code";
}

/** Gives how many threads read a scan, and warns once of each table that gets fewer than were asked for. */
export function threadChooser(
  environment: PlanningEnvironment,
  showsWatermarks: boolean,
): (scan: ScanNode, node: SourceNode) => number {
  const warned = new Set<string>();
  return (scan, node) => {
    const { name, threads: wanted } = scan.table;
    if (wanted === 1 || scan.limit !== undefined) return 1;
    const obstacle = showsWatermarks ? 'the job calls CURRENT_WATERMARK' : whyOneThread(scan, node);
    if (obstacle === undefined) return wanted;
    if (!warned.has(name)) environment.warn(`Table '${name}' is read on one thread, not ${wanted}: ${obstacle}.`);
    warned.add(name);
    return 1;
  };
}
