const PATHS = {
  check: "m4 10.5 4 4 8-9",
  cross: "m5 5 10 10M15 5 5 15",
  alert: "M10 4.5v7m0 3.5v.1",
  question: "M7 7.5a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1-1.5 2M10 15.3v.1",
  shield: "M10 2.5 4 4.8v5c0 3.6 2.4 6.2 6 7.7 3.6-1.5 6-4.1 6-7.7v-5zM7.3 10l2 2 3.5-4",
  play: "M6 4v12l10-6z",
  stop: "M5 5h10v10H5z",
  pause: "M7 4.5v11m6-11v11",
  back: "m12.5 4.5-5.5 5.5 5.5 5.5",
  forward: "m7.5 4.5 5.5 5.5-5.5 5.5",
  roundBack: "m9.5 5-5 5 5 5m6-10-5 5 5 5",
  roundForward: "m4.5 5 5 5-5 5m6-10 5 5-5 5",
  first: "M5.5 4.5v11m9-11L9 10l5.5 5.5",
  last: "M14.5 4.5v11m-9-11L11 10l-5.5 5.5",
  plus: "M10 5v10M5 10h10",
  minus: "M5 10h10",
  fit: "M3.5 7.5v-3h3m7 0h3v3m0 5v3h-3m-7 0h-3v-3",
  target: "M10 5.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10 3v4m0 6v4M3 10h4m6 0h4",
  enlarge: "M11.5 4.5h4v4m0-4-4 4m-3 7h-4v-4m0 4 4-4",
  shrink: "M15.5 8.5h-4v-4m0 4L16 4M4.5 11.5h4v4m0-4L4 16",
  sun: "M10 6.8a3.2 3.2 0 1 0 0 6.4 3.2 3.2 0 0 0 0-6.4M10 2v1.5m0 13V18M2 10h1.5m13 0H18M4.3 4.3l1.1 1.1m9.2 9.2 1.1 1.1m0-11.4-1.1 1.1m-9.2 9.2-1.1 1.1",
  moon: "M16.5 12A7 7 0 0 1 8 3.5a7 7 0 1 0 8.5 8.5",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
