const SYMBOLS = "αγδστ→∧∨⋀∅∀⊤⟨⟩≠≤≥≺≻";

/**
 * The symbols of types, unseen, in the styles of a result. Finding their fonts holds up the page,
 * briefly now, but for a tenth of a second while a check has every core.
 */
export function Specimen() {
  return (
    <div class="specimen details">
      <section>
        <p class="quiet">
          <code>{SYMBOLS}</code>
        </p>
        <table class="typings">
          <tbody>
            <tr>
              <th>{SYMBOLS}</th>
              <td>{SYMBOLS}</td>
            </tr>
          </tbody>
        </table>
      </section>
    </div>
  );
}
