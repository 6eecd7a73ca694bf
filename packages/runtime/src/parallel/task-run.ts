import { estimateItems } from '../state/estimate-size.js';
import { BOUNDED_LEAD } from './messages.js';
import type { Parcel } from './parcel.js';

/** A task that some thread has begun, and its parcels that wait for the job. */
export interface TaskRun {
  /** No more parcels will be added. */
  readonly ended: boolean;
  /** The oldest parcel, if one waits. */
  take(): Parcel | undefined;
  cancel(): Promise<void>;
}

/** A parcel's strings may hold on to the chunk that they were decoded from. */
const LEAST_WEIGHT = 64 * 1024;

/** A task on the job's own thread, which advances only when told to. */
export class OwnRun implements TaskRun {
  ended = false;
  private readonly waiting: { readonly parcel: Parcel; readonly weight: number }[] = [];
  private lead = 0;
  private advancing = false;

  constructor(
    private readonly parcels: AsyncGenerator<Parcel, void>,
    private readonly changed: () => void,
  ) {}

  /** Starts on the next parcel, unless one is being made or enough wait. */
  advance(): void {
    if (this.advancing || this.ended || this.lead > BOUNDED_LEAD) return;
    this.advancing = true;
    void this.parcels.next().then(({ value: parcel }) => {
      this.advancing = false;
      if (parcel) {
        const weight = parcel.parts.reduce((sum, { batch }) => sum + estimateItems(batch.rows), LEAST_WEIGHT);
        this.waiting.push({ parcel, weight });
        this.lead += weight;
      } else this.ended = true;
      this.changed();
    });
  }

  take(): Parcel | undefined {
    const oldest = this.waiting.shift();
    this.lead -= oldest?.weight ?? 0;
    return oldest?.parcel;
  }

  async cancel(): Promise<void> {
    this.ended = true;
    await this.parcels.return();
  }
}
