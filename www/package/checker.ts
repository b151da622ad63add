// The package's two functions, for any platform.

import type { Failure } from "../src/core/channel";
import { bytesOf, validate } from "./options";
import { Session, type Platform } from "./session";
import type { Certify, CertifyOptions, Check, Report } from "./types";

const DEFAULT_SECONDS = 60;
/** A timer cannot count much further. */
const MOST_SECONDS = 2_000_000;

function secondsOf({ timeout = DEFAULT_SECONDS }: CertifyOptions): number | null {
  return timeout > MOST_SECONDS ? null : timeout;
}

/** A limit gives `unknown`, as in the command. Anything else that ends a worker is thrown. */
function unknown({ cause, detail }: Failure): Report {
  if (cause !== "time" && cause !== "memory" && cause !== "solver")
    throw new Error(`Horseplay ${cause === "crash" ? "crashed" : "could not start"}: ${detail}`);
  const summary = {
    time: "The time limit passed before there was an answer.",
    memory: "The memory ran out before there was an answer.",
    solver: `This program needs the solver Z3, but ${detail}.`,
  }[cause];
  const nothing = { engine: null, evidence: null, size: null, explanation: null, diagnostics: [] };
  return { schema: 1, verdict: "unknown", summary, reason: cause, ...nothing };
}

export function checker(platform: Platform): { check: Check; certify: Certify } {
  const session = new Session(platform);
  return {
    async check(source, options = {}) {
      validate(options);
      const question = {
        kind: "check" as const,
        engine: options.engine ?? "auto",
        property: options.property ?? null,
        candidates: options.candidates ?? null,
        extra_parameters: options.extraParameters ?? true,
        certificate: options.certificate ?? false,
        seconds: secondsOf(options),
      };
      const answer = await session.ask(bytesOf(source), options, (text, language) => {
        return { ...question, text, language };
      });
      return answer.kind === "check" ? answer.report : unknown(answer);
    },

    async certify(source, certificate, options = {}) {
      validate(options);
      const question = { certificate: bytesOf(certificate), seconds: secondsOf(options) };
      const answer = await session.ask(bytesOf(source), options, (text, language) => {
        return { kind: "certify" as const, ...question, text, language };
      });
      if (answer.kind === "certify") return answer.certification;
      const { schema, verdict, summary, diagnostics } = unknown(answer);
      return { schema, valid: null, verdict, summary, diagnostics };
    },
  };
}
