// Colours for the frame of an exercise file. It reads lines only: the core is the parser.

import { StreamLanguage } from "@codemirror/language";

export const exerciseSyntax = StreamLanguage.define({
  startState: () => ({ inSection: false }),
  token(stream, state) {
    if (stream.sol() && stream.match(/^##.*/)) {
      state.inSection = true;
      return "className";
    }
    if (stream.sol() && !state.inSection) {
      if (stream.match(/^#.*/)) return "comment";
      if (stream.match(/^(horseplay .*|\w+:)/)) return "keyword";
    }
    stream.skipToEnd();
    return null;
  },
});
