/** What the lines and boxes of a drawing mean. Each entry is a class of `drawing.css` and its sense. */
export function Key({ entries }: { entries: readonly (readonly [string, string])[] }) {
  return (
    <ul class="key">
      {entries.map(([look, meaning]) => (
        <li key={look}>
          <svg class="drawing" viewBox="0 0 22 14" aria-hidden="true">
            {look.startsWith("plate") ? (
              <rect class={look} x={2} y={1.5} width={18} height={11} rx={4} />
            ) : (
              <g class={look}>
                <path d="M1 7h20" />
              </g>
            )}
          </svg>
          {meaning}
        </li>
      ))}
    </ul>
  );
}
