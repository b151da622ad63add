// Z3 inside a worker. Its documented interface needs threads, and so headers that a static host
// does not set. One function of its C interface needs neither, and is all that the core uses.

export interface Z3Files {
  /** Emscripten's script for the module. */
  glue: string;
  module: WebAssembly.Module;
}

interface Runtime {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
  _set_noop_error_handler(context: number): void;
  _Z3_global_param_reset_all(): void;
  _Z3_mk_config(): number;
  _Z3_del_config(config: number): void;
  _Z3_mk_context(config: number): number;
  _Z3_del_context(context: number): void;
  _Z3_interrupt(context: number): void;
  _Z3_eval_smtlib2_string(context: number, commands: number): number;
}

type Initialiser = (hooks: {
  instantiateWasm: (
    imports: WebAssembly.Imports,
    receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
  ) => object;
  printErr: (line: string) => void;
}) => Promise<Runtime>;

const EXHAUSTED = /\bOOM\b|out of memory|allocate memory/i;

let runtime: Runtime | undefined;
let context: number | undefined;
/** For the query that is under way. */
let deadline = Infinity;

/** A clause that says why Z3 ended, or did not start. */
export function causeOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return EXHAUSTED.test(text) ? "it ran out of memory" : `it ended with \`${text}\``;
}

/** The script reads this table for each call that may throw, which costs a fifth of Z3's time. */
function rememberEntries(table: WebAssembly.Table): void {
  const entries = Array.from({ length: table.length }, (): unknown => undefined);
  const read = table.get.bind(table);
  table.get = (index: number): unknown => (entries[index] ??= read(index));
}

/** A query blocks its worker, but Z3 often reads the clock, and can be interrupted from there. */
function readClock(): number {
  const now = performance.now();
  if (now > deadline && context !== undefined) runtime?._Z3_interrupt(context);
  return performance.timeOrigin + now;
}

export async function start({ glue, module }: Z3Files): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- Node imports no blob
  const script = new Function(`${glue}\nreturn initZ3;`) as () => Initialiser;
  runtime = await script()({
    instantiateWasm(imports, receive) {
      const env = { ...imports.env, emscripten_get_now: readClock };
      const instance = new WebAssembly.Instance(module, { ...imports, env });
      rememberEntries(instance.exports.__indirect_function_table as WebAssembly.Table);
      receive(instance, module);
      return instance.exports;
    },
    printErr: (line) => console.debug(line),
  });
}

/** Options outlast `(reset)`. The command has a new process for each check, and this is its like. */
export function forgetOptions(): void {
  runtime?._Z3_global_param_reset_all();
}

/** In a context, `(reset)` keeps the table of terms, which the program `z3` drops. */
function renewContext(z3: Runtime): number {
  if (context !== undefined) z3._Z3_del_context(context);
  const config = z3._Z3_mk_config();
  const fresh = z3._Z3_mk_context(config);
  z3._Z3_del_config(config);
  z3._set_noop_error_handler(fresh);
  return fresh;
}

function run(z3: Runtime, commands: string, until: number): string {
  if (context === undefined || commands.startsWith("(reset)")) context = renewContext(z3);
  const bytes = new TextEncoder().encode(`${commands}\0`);
  // Addresses come back as signed numbers.
  const address = z3._malloc(bytes.length) >>> 0;
  z3.HEAPU8.set(bytes, address);
  deadline = until;
  const answer = z3._Z3_eval_smtlib2_string(context, address) >>> 0;
  deadline = Infinity;
  z3._free(address);
  return new TextDecoder().decode(z3.HEAPU8.slice(answer, z3.HEAPU8.indexOf(0, answer)));
}

/** For Rust: all that Z3 prints for some SMT-LIB commands, or nothing if it has not been started. */
export function evaluate(commands: string, seconds: number): string | undefined {
  try {
    return runtime && run(runtime, commands, performance.now() + seconds * 1000);
  } catch (error) {
    throw new Error(causeOf(error), { cause: error });
  }
}
