const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const FIELD = /yyyy|yy|M{1,4}|dd?/g;
const CLOCK = /^(\d\d?)(:[\d:.]+)\s?([AP])M$/i;

/** A time of day with AM or PM, on the clock of 24 hours. Other text stays as it is. */
export function fromHalfDays(text: string): string {
  const [, hour, rest, half] = CLOCK.exec(text) ?? [];
  if (half === undefined || Number(hour) < 1 || Number(hour) > 12) return text;
  return `${(Number(hour) % 12) + (half.toUpperCase() === 'P' ? 12 : 0)}${rest}`;
}

/** A way to write dates, such as `dd.MM.yyyy`. */
export class DateFormat {
  /** Whether years have two digits. */
  readonly lacksCentury: boolean;
  private readonly fields: readonly string[];
  private readonly expression: RegExp;

  constructor(readonly pattern: string) {
    this.fields = pattern.match(FIELD) ?? [];
    this.lacksCentury = this.fields.includes('yy');
    const between = pattern.split(FIELD);
    const letters = this.fields.map((field) => field[0]).sort();
    if (letters.join('') !== 'Mdy' || /[\p{L}\d\p{Cc}\p{Cs}]/u.test(between.join(''))) {
      throw new Error(
        "Write yyyy or yy, one of M, MM, MMM and MMMM, and d or dd, as in 'dd.MM.yyyy'. Leave the time out.",
      );
    }
    const isPacked = between[1] === '' || between[2] === '';
    if (isPacked && this.fields.some((field) => field.length === 1)) {
      throw new Error('Where nothing stands between the parts, write MM and dd.');
    }
    const group = (field: string): string =>
      field === 'yyyy'
        ? '(\\d{4})'
        : field.length > 2
          ? '([a-z]{3,9})'
          : isPacked || field === 'yy'
            ? '(\\d\\d)'
            : '(\\d\\d?)';
    const source = pattern.trim().replace(/\W/g, '\\$&').replace(FIELD, group);
    this.expression = new RegExp(`^${source}(?:(?:,? |T)(.+))?$`, 'i');
  }

  /** A date, with or without a time, as SQL writes it. Other text stays as it is. */
  read(text: string, firstYear = 0): string {
    const match = this.expression.exec(text);
    if (!match) return text;
    const part = (letter: string): string => match[this.fields.findIndex((field) => field[0] === letter) + 1];
    const name = part('M').toLowerCase();
    const month = /\d/.test(name) ? name : MONTHS.findIndex((it) => it.toLowerCase().startsWith(name)) + 1;
    const year = this.lacksCentury ? firstYear + ((Number(part('y')) + 10_000 - firstYear) % 100) : part('y');
    const date = `${year}-${month}-${part('d')}`;
    return match[4] === undefined ? date : `${date} ${fromHalfDays(match[4])}`;
  }

  /** The reverse of `read`. A year that two digits would misstate leaves the text as it is, which is read too. */
  write(text: string, firstYear = 0): string {
    const yearsOn = Number.parseInt(text, 10) - firstYear;
    if (this.lacksCentury && !(yearsOn >= 0 && yearsOn < 100)) return text;
    return text.replace(/^(\d{4})-(\d\d)-(\d\d)/, (_, year: string, month: string, day: string) =>
      this.pattern.replace(FIELD, (field) => {
        if (field[0] === 'y') return year.slice(-field.length);
        if (field.length > 2) return MONTHS[Number(month) - 1].slice(0, field === 'MMM' ? 3 : undefined);
        const digits = field[0] === 'M' ? month : day;
        return field.length === 1 ? String(Number(digits)) : digits;
      }),
    );
  }
}

let usual: readonly DateFormat[] | undefined;

/** The formats that are looked for in data. Dates with points between their parts always start with the day. */
export function usualDateFormats(): readonly DateFormat[] {
  usual ??= [
    ...['dd.MM.yyyy', 'dd/MM/yyyy', 'MM/dd/yyyy', 'dd-MM-yyyy', 'MM-dd-yyyy', 'yyyy/MM/dd', 'yyyy.MM.dd'],
    ...['d MMM yyyy', 'dd-MMM-yyyy', 'MMM d, yyyy', 'MMM d yyyy', 'yyyy-MM-dd'],
  ].map((pattern) => new DateFormat(pattern));
  return usual;
}

let short: readonly DateFormat[] | undefined;

/** Formats with years of two digits. They are only ever suggested, since no data shows the century. */
export function shortDateFormats(): readonly DateFormat[] {
  short ??= ['dd.MM.yy', 'dd/MM/yy', 'MM/dd/yy', 'dd-MM-yy', 'MM-dd-yy', 'yy-MM-dd', 'd MMM yy', 'dd-MMM-yy'].map(
    (pattern) => new DateFormat(pattern),
  );
  return short;
}
