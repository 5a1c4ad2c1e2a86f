/** Numbers, times and places as the pages write them. Spaces before units do not break. */

// Ties go to the even digit, as in the report. They are common, since an EIF counts cells in quarters.
const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, roundingMode: "halfEven" });
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0, roundingMode: "halfEven" });
const asGiven = new Intl.NumberFormat("en", { maximumSignificantDigits: 12 });
const moment = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short", timeZone: "UTC" });

export const HOURS_PER_YEAR = 24 * 365.25;

// A comma would read as a decimal sign in much of Europe.
const spaced = (digits: string) => digits.replaceAll(",", "\u202f");

/** A result: three significant digits, and every digit before the decimal point. */
export function number(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-6) return value.toExponential(1);
  return spaced((Math.abs(value) >= 100 ? whole : threeDigits).format(value));
}

/** Such as 5.68e-7, which a spreadsheet reads too. */
export const scientific = (value: number | null) => (value === null ? "–" : value ? value.toExponential(2) : "0");

/** An input, unrounded. */
export const exact = (value: number) => spaced(asGiven.format(value));

export const quantity = (value: number, unit: string) => `${number(value)}\u00a0${unit}`;

export function duration(hours: number): string {
  if (hours < 48) return quantity(hours, number(hours) === "1" ? "hour" : "hours");
  return hours < HOURS_PER_YEAR * 1.5 ? quantity(hours / 24, "days") : quantity(hours / HOURS_PER_YEAR, "years");
}

export const distance = (metres: number) => (metres < 1000 ? quantity(metres, "m") : quantity(metres / 1000, "km"));

export const area = (m2: number) => (m2 < 1e6 ? quantity(m2, "m²") : quantity(m2 / 1e6, "km²"));

export const volume = (m3: number) => (m3 < 1e6 ? quantity(m3, "m³") : quantity(m3 / 1e6, "million\u00a0m³"));

export const time = (iso: string) => `${moment.format(new Date(iso))} UTC`.replace(/(?<!,) /g, "\u00a0");

export function position({ latitude, longitude }: { latitude: number; longitude: number }): string {
  const east = longitude > 180 ? longitude - 360 : longitude;
  const angle = (degrees: number, sides: string) =>
    `${Number(Math.abs(degrees).toFixed(5))}°\u00a0${sides[degrees < 0 ? 1 : 0]}`;
  return `${angle(latitude, "NS")}, ${angle(east, "EW")}`;
}

export function offset({ east_m, north_m }: { east_m: number; north_m: number }): string {
  const along = (metres: number, ahead: string, behind: string) =>
    metres ? `${distance(Math.abs(metres))} ${metres < 0 ? behind : ahead}` : "";
  const parts = [along(east_m, "east", "west"), along(north_m, "north", "south")].filter(Boolean);
  return parts.length ? `${parts.join(" and ")} of the well` : "at the well";
}

export const mass = (kg: number) => (Math.abs(kg) < 1000 ? quantity(kg, "kg") : quantity(kg / 1000, "t"));

export const fileSize = (bytes: number) =>
  bytes < 1e6 ? quantity(Math.ceil(bytes / 1000), "kB") : quantity(bytes / 1e6, "MB");

export const optional = (value: number | null | undefined) => (value == null ? "–" : number(value));

export const counted = (count: number, noun: string) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

export const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
