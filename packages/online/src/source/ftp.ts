import { Buffer } from "node:buffer";
import { posix } from "node:path";
import { Readable, Writable } from "node:stream";
import {
  invalidArgument,
  isPcdError,
  PcdError,
  type ProgressOptions,
  requireInteger,
  throwIfAborted,
} from "@pcd-sdk/core";
import { Client, FTPError } from "basic-ftp";

/** How to log in to a PCD's FTP server. The user is the one in the URL, or else `root`. */
export interface FtpOptions extends ProgressOptions {
  /** That of the FTP server, which need not be the PCD's. It is never part of an error. */
  readonly password?: string;
  /** The longest silence of the server. Default 30,000. */
  readonly timeoutMs?: number;
}

export interface FtpTarget {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly path: string;
}

const MAX_ARCHIVE_BYTES = 256 * 1024 * 1024;
const TEMPORARY_NAME = "pcd-upload.tmp";
const PREVIOUS_NAME = "pcd-previous.tmp";
const PORTION_BYTES = 65_536;

/** No message repeats the URL, in case it holds a password. */
export function parseFtpUrl(text: string): FtpTarget {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.password)
    throw invalidArgument("The URL must not hold a password. Pass it as an option, or in PCD_FTP_PASSWORD");
  const [user, path] = [url?.username, url?.pathname].map(decodePart);
  if (
    url?.protocol !== "ftp:" ||
    url.search ||
    url.hash ||
    user === undefined ||
    !path ||
    path.endsWith("/") ||
    path.includes("@")
  ) {
    throw invalidArgument("The URL must name a file on an FTP server, such as ftp://root@127.0.0.1/backup/source.zip");
  }
  return { host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port || 21), user: user || "root", path };
}

function decodePart(part = ""): string | undefined {
  try {
    const text = decodeURIComponent(part);
    return /\p{Cc}/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/** The file that is there is replaced only after the new one has been stored and read back. */
export function storeFile(target: FtpTarget, bytes: Uint8Array, options: FtpOptions): Promise<void> {
  return withFtp(target, options, async (ftp) => {
    await ftp.ensureDir(posix.dirname(target.path));
    await ftp.uploadFrom(Readable.from(portionsOf(bytes, options), { objectMode: false }), TEMPORARY_NAME);
    if (!(await receive(ftp, TEMPORARY_NAME, "verify", options)).equals(bytes)) {
      await ftp.remove(TEMPORARY_NAME, true);
      throw new PcdError(
        "online/verify-failed",
        "The server did not give back the file that it was sent. Its flash may be full",
      );
    }
    await replace(ftp, posix.basename(target.path));
  });
}

export function fetchFile(target: FtpTarget, options: FtpOptions): Promise<Uint8Array> {
  return withFtp(target, options, (ftp) => receive(ftp, target.path, "receive", options));
}

/** Some servers do not rename onto a file. The old one is then moved aside, never deleted before the new one stands. */
async function replace(ftp: Client, name: string): Promise<void> {
  try {
    await ftp.rename(TEMPORARY_NAME, name);
  } catch (error) {
    if (!(error instanceof FTPError)) throw error;
    // Fails for a folder, which must stay where it is.
    await ftp.size(name).catch(() => Promise.reject(error));
    // One that a broken run has left would be in the way for good.
    await ftp.remove(PREVIOUS_NAME, true);
    await ftp.rename(name, PREVIOUS_NAME);
    await ftp.rename(TEMPORARY_NAME, name).catch(async (cause: unknown) => {
      if (cause instanceof FTPError) await ftp.rename(PREVIOUS_NAME, name);
      throw cause;
    });
    await ftp.remove(PREVIOUS_NAME, true);
  }
}

function* portionsOf(bytes: Uint8Array, { onProgress }: ProgressOptions): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += PORTION_BYTES) {
    const portion = bytes.subarray(start, start + PORTION_BYTES);
    yield portion;
    onProgress?.({ phase: "send", done: start + portion.length, total: bytes.length });
  }
}

async function receive(ftp: Client, path: string, phase: string, { onProgress }: ProgressOptions): Promise<Buffer> {
  // SIZE is optional in FTP, and only serves the progress.
  const size = await ftp.size(path).catch(() => 0);
  const portions: Buffer[] = [];
  let done = 0;
  const sink = new Writable({
    write(portion: Buffer, _encoding, next) {
      done += portion.length;
      if (done > MAX_ARCHIVE_BYTES) return next(new Error(`the file has more than ${MAX_ARCHIVE_BYTES} bytes`));
      portions.push(portion);
      try {
        onProgress?.({ phase, done, total: Math.max(size, done) });
      } catch (error) {
        // This runs in a socket handler, where it would end the process.
        return next(error instanceof Error ? error : new Error(String(error)));
      }
      next();
    },
  });
  await ftp.downloadTo(sink, path);
  return Buffer.concat(portions);
}

async function withFtp<Result>(
  target: FtpTarget,
  options: FtpOptions,
  work: (ftp: Client) => Promise<Result>,
): Promise<Result> {
  const { host, port, user, path } = target;
  const { password = "", timeoutMs = 30_000, signal } = options;
  // basic-ftp would throw for these inside a socket handler, where nothing can catch it.
  if (/[\r\n\0]/.test(password)) throw invalidArgument("The FTP password must not hold a line break");
  const ftp = new Client(requireInteger("timeoutMs", timeoutMs, 1, 2 ** 31 - 1));
  const close = (): void => ftp.close();
  throwIfAborted(signal);
  signal?.addEventListener("abort", close);
  try {
    await ftp.access({ host, port, user, password });
    return await work(ftp);
  } catch (error) {
    throwIfAborted(signal);
    if (isPcdError(error) || !(error instanceof Error)) throw error;
    // Node's error for a host name with several addresses has no message of its own.
    const text = error instanceof AggregateError ? error.errors.join(", ") : error.message;
    // A server may repeat the password in its answer, so the cause is not passed on either.
    const reason = password === "" ? text : text.replaceAll(password, "***");
    const details = error instanceof FTPError ? { reply: error.code } : {};
    throw new PcdError("online/ftp-failed", `FTP to ${host}:${port} as ${user}, for ${path}: ${reason}`, { details });
  } finally {
    signal?.removeEventListener("abort", close);
    close();
  }
}
