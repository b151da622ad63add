import { Prose } from "../views/Prose";

function Block({ text }: { text: string }) {
  if (/^( {4}|\t)/.test(text)) return <pre>{text.replace(/^( {4}|\t)/gm, "")}</pre>;
  if (!text.startsWith("- "))
    return (
      <p>
        <Prose text={text} />
      </p>
    );
  const items = text.slice(2).split("\n- ");
  return (
    <ul>
      {items.map((item) => (
        <li>
          <Prose text={item} />
        </li>
      ))}
    </ul>
  );
}

/** A teacher's words: paragraphs, lists and indented code. Nothing in them is markup. */
export function Paragraphs({ text }: { text: string }) {
  return (
    <div class="paragraphs">
      {text.split(/\n{2,}/).map((block) => (
        <Block text={block} />
      ))}
    </div>
  );
}
