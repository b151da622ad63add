import type { Mark } from "../../core/generated/Mark";
import { drawingOf, type Action, type Drawing, type Shape } from "../../figures/drawing";
import { around, centreOf, grown, type Box } from "../../figures/geometry";
import { Plate, stub, stubBox } from "../../figures/marks";
import { SMALL, Text, widthOf, wrapped } from "../../figures/text";
import { count } from "../../format";
import { layOut, type Inference, type PlacedInference } from "./layout";
import { isCutList } from "./lists";
import type { Shown, ShownDerivation } from "./shown";

const LABEL_GAP = 5;
const LEGEND_SIZE = 12;
const LEGEND_PITCH = 19;
const LEGEND_LINE_LENGTH = 90;

const MARKS: Record<Mark, string> = {
  current: ", worked on by this step",
  new: ", new",
  stuck: ", stuck",
};

export interface Handlers {
  toggleFold: (key: number) => void;
  showMore: () => void;
  /** What following a judgement's link does. */
  follow: (link: number) => Action;
}

/** A judgement, or the stub that stands for the premises that it does not show. */
interface Entry {
  shown: Shown;
  isStub: boolean;
}

function stubText({ folded, cut }: Shown): string {
  return folded > 0 ? `${folded.toLocaleString("en")} folded` : `+${cut.toLocaleString("en")} more`;
}

function inferencesOf(root: Shown): Inference<Entry> {
  const inferenceOf = (shown: Shown): Inference<Entry> => ({
    content: { shown, isStub: false },
    width: widthOf(shown.text),
    labelWidth: LABEL_GAP + widthOf(shown.judgement.rule ?? "", SMALL),
    premises: [],
  });
  const top = inferenceOf(root);
  const pending = [top];
  for (const inference of pending) {
    const { shown } = inference.content;
    inference.premises = shown.premises.map(inferenceOf);
    for (const premise of inference.premises) pending.push(premise);
    if (shown.folded + shown.cut === 0) continue;
    const { width } = stubBox({ x: 0, y: 0 }, stubText(shown));
    inference.premises.push({
      content: { shown, isStub: true },
      width,
      labelWidth: 0,
      premises: [],
    });
  }
  return top;
}

/** Sets off what is before a turnstile and after the last colon, in any language that has them. */
function Tinted({ text }: { text: string }) {
  const subject = text.indexOf("⊢") + 1;
  const colon = text.lastIndexOf(" : ");
  const type = colon < subject ? text.length : colon + 3;
  return (
    <>
      <tspan class="faint">{text.slice(0, subject)}</tspan>
      {text.slice(subject, type)}
      <tspan class="of-state">{text.slice(type)}</tspan>
    </>
  );
}

function stubShape({ content: { shown }, conclusion }: PlacedInference<Entry>, on: Handlers) {
  const { key } = shown.judgement;
  const [label, open] =
    shown.folded > 0
      ? [`${count(shown.folded, "judgement")} folded`, () => on.toggleFold(key)]
      : [`${count(shown.cut, "premise")} cut for size`, on.showMore];
  return stub(`above ${key}`, conclusion, stubText(shown), label, { label: "Open", run: open });
}

function judgementShape(placed: PlacedInference<Entry>, on: Handlers): Shape {
  const { conclusion, bar } = placed;
  const { judgement, text, size, folded, refusal } = placed.content.shown;
  const { key, rule, mark, link, location } = judgement;
  const fold = { label: folded > 0 ? "Unfold" : "Fold", run: () => on.toggleFold(key) };
  const name = { x: bar.x + bar.width + LABEL_GAP, y: bar.y };
  const box = grown(conclusion, 2, 0);
  const standing = `${rule === null ? "open" : `by ${rule}`}${mark ? MARKS[mark] : ""}`;
  return {
    key: String(key),
    box: grown(
      around([box, bar, { ...name, width: widthOf(rule ?? "", SMALL) }]),
      refusal ? 2 * SMALL : 6,
    ),
    target: {
      box,
      label: `${text}, ${refusal ?? standing}`,
      location,
      actions: [...(size > 1 ? [fold] : []), ...(link === null ? [] : [on.follow(link)])],
    },
    draw: () => (
      <>
        {(rule === null || mark) && (
          <Plate
            box={grown(box, 3, 2)}
            class={`${rule === null ? "open" : "bare"} ${mark ?? ""}`}
          />
        )}
        <Text at={centreOf(conclusion)} text={text}>
          <Tinted text={text} />
        </Text>
        {refusal !== undefined && (
          <Text
            class="refusal"
            at={{ x: centreOf(box).x, y: box.y - SMALL }}
            text={refusal}
            size={SMALL}
          />
        )}
        {rule !== null && (
          <>
            <path class="bar" d={`M${bar.x} ${bar.y}h${bar.width}`} />
            <Text
              class={link === null ? "rule" : "rule linked"}
              at={name}
              text={rule}
              size={SMALL}
              anchor="start"
            />
          </>
        )}
      </>
    ),
  };
}

function legendShapes(legend: ShownDerivation["legend"], conclusion: Box, on: Handlers): Shape[] {
  const lines = legend.flatMap(({ name, text }) =>
    wrapped(`${name} = ${text}`, LEGEND_LINE_LENGTH).map((line, index, { length }) => ({
      name,
      line,
      isCut: index === length - 1 && isCutList(text),
      indent: index === 0 ? 0 : widthOf(`${name} = `, LEGEND_SIZE),
    })),
  );
  const widest = lines.reduce(
    (most, { line, indent }) => Math.max(most, indent + widthOf(line, LEGEND_SIZE)),
    0,
  );
  return lines.flatMap(({ name, line, isCut, indent }, index) => {
    const at = {
      x: centreOf(conclusion).x - widest / 2 + indent,
      y: conclusion.y + conclusion.height + (index + 1.25) * LEGEND_PITCH,
    };
    const words: Shape = {
      key: `legend ${index}`,
      box: grown({ ...at, width: widthOf(line, LEGEND_SIZE), height: 0 }, 0, LEGEND_PITCH / 2),
      draw: () => <Text class="faint" at={at} text={line} size={LEGEND_SIZE} anchor="start" />,
    };
    if (!isCut) return [words];
    const box = { ...stubBox(at, "show more"), x: at.x + widthOf(`${line} `, LEGEND_SIZE) };
    const more = { label: "Show more", run: on.showMore };
    return [
      words,
      stub(`rest of ${name}`, box, "show more", `The rest of ${name} is cut for size`, more),
    ];
  });
}

export function drawDerivation({ root, legend }: ShownDerivation, on: Handlers): Drawing {
  const placed = root ? layOut(inferencesOf(root)) : [];
  const shapes = placed.map((it) => (it.content.isStub ? stubShape : judgementShape)(it, on));
  const marked = placed.findIndex(({ content }) => {
    const { mark } = content.shown.judgement;
    return mark === "current" || mark === "stuck";
  });
  const below = placed[0] ? legendShapes(legend, placed[0].conclusion, on) : [];
  return drawingOf([...shapes, ...below], shapes[Math.max(0, marked)]?.target?.box);
}
