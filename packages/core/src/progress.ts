/** How far a long operation has come. */
export interface Progress {
  /** What is being done, such as `assemble` or `verify`. */
  readonly phase: string;
  readonly done: number;
  readonly total: number;
  /** The file, device or range at hand. */
  readonly item?: string;
}

/** The options that every long operation takes. */
export interface ProgressOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Ends the operation with `core/aborted`. */
  readonly signal?: AbortSignal;
}
