// All that the package promises.

import type { Certification } from "../src/core/generated/Certification";
import type { Engine } from "../src/core/generated/Engine";
import type { Language } from "../src/core/generated/Language";
import type { Property } from "../src/core/generated/Property";
import type { Report } from "../src/core/generated/Report";

/** A text, or the bytes of a file in any encoding that the command reads. */
export type Source = string | Uint8Array;

/** Two files of the package `z3-solver`: URLs in a browser, and paths or `file:` URLs in Node. */
export interface Z3Location {
  /** `z3-solver/build/z3-built.js` */
  script: string | URL;
  /** `z3-solver/build/z3-built.wasm` */
  module: string | URL;
}

export interface CertifyOptions {
  /** Without it, the extension of `name` decides, or else the text does. */
  language?: Language;
  /** The file's name or path. */
  name?: string;
  /** Seconds, after which the verdict is `unknown`: 60 by default, and `Infinity` for no limit. */
  timeout?: number;
  /** Ends the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** For programs over integers. Node finds an installed `z3-solver` by itself. */
  z3?: Z3Location;
}

export interface CheckOptions extends CertifyOptions {
  /** `auto` by default. */
  engine?: Engine;
  /** For a generator, the one property to check. Without it, all are. */
  property?: Property;
  /** For a generator, candidate types with commas between them. */
  candidates?: string;
  /** Whether refinement types may have extra parameters, as by default. */
  extraParameters?: boolean;
  /** Whether the report carries a `certificate`, for `certify`. */
  certificate?: boolean;
}

export type Check = (source: Source, options?: CheckOptions) => Promise<Report>;
export type Certify = (
  source: Source,
  certificate: Source,
  options?: CertifyOptions,
) => Promise<Certification>;

export type { Diagnostic } from "../src/core/generated/Diagnostic";
export type { Explanation } from "../src/core/generated/Explanation";
export type { Verdict } from "../src/core/generated/Verdict";
export type { Certification, Engine, Language, Property, Report };
