/** Standard output or standard error. */
export interface Sink {
  /** Writes some of the bytes, and returns how many. The caller may then reuse them. */
  writeSync(bytes: Uint8Array): number;
  isTerminal(): boolean;
}

/** The standard streams. Tests pass their own. */
export interface Io {
  readonly stdin: {
    readonly readable: ReadableStream<Uint8Array>;
    isTerminal?(): boolean;
  };
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly noColor: boolean;
}

export type FetchHandler = (request: Request) => Response | Promise<Response>;

export interface Server {
  readonly port: number;
  readonly finished: Promise<void>;
}

/** One end of the channel between two threads. Messages wait until there is a listener. */
export interface Port {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
  /** Sets the one listener. */
  listen(listener: (message: unknown) => void): void;
}

/** A worker thread. It keeps the process alive until it is disposed of. */
export interface Thread extends Port, Disposable {}

/** All that the command does in one way on Deno, and in another on Node and Bun. */
export interface Runtime {
  /** The words of the command line, after the program's name. */
  args(): readonly string[];
  io(): Io;
  setExitCode(code: number): void;
  /** Makes a private folder in the system's folder for temporary files. */
  makeTemporaryFolder(prefix: string): string;
  serve(hostname: string, port: number, handler: FetchHandler): Promise<Server>;
  /** Runs a module in a new thread. `onError` gets what the thread throws and does not catch. */
  startThread(module: string, onError: (error: Error) => void): Thread;
  /** In a thread that `startThread` started, the port to its parent. */
  parentPort(): Port | undefined;
}

/** Tells the command's threads from those of a program that imports it. */
export const THREAD_NAME = "trp";
