import type { FunctionComponent } from "preact";
import { page, type PageName } from "../state/route";
import { Bearings } from "./Bearings";
import { lazy } from "./lazy";
import { Masthead } from "./Masthead";
import { Notices } from "./Notices";
import { Playground } from "./Playground";

const Classroom = lazy(async () => (await import("../classroom/Classroom")).Classroom);

/** Every page but the playground is `lazy`, and reads the rest of its address from `route`. */
const PAGES: Partial<Record<PageName, FunctionComponent>> = {
  playground: Playground,
  course: Classroom,
  exercise: Classroom,
  reproduce: lazy(async () => (await import("../reproduce/ReproducePage")).ReproducePage),
};

export function App() {
  const Page = PAGES[page.value];
  // A frame on a teacher's page shows the exercise alone.
  const framed = page.value === "exercise" && window.self !== window.top;
  return (
    <div class={`page-${page.value}`}>
      {!framed && <Masthead />}
      <main tabIndex={-1}>
        <Bearings />
        <Notices />
        {Page && <Page />}
      </main>
    </div>
  );
}
