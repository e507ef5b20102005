import { pathToBytes } from "../../system/paths";
import { isBinary, SNIFF_LENGTH } from "../../text/encoding";
import { finished, gitFailure, linesOf, startGit, tryGit, type GitOptions } from "../run";

/** A blob's content; `undefined` if the name means no blob. A large binary is cut to its head. */
export type Blob = Buffer | undefined;

const LARGE = 1024 * 1024;
const NEWLINE = 0x0a;

/** Reads objects by id or as `revision:path`, in order, through one process and one at a time. */
export async function* readBlobs(
  where: string | GitOptions,
  names: readonly string[],
): AsyncGenerator<Blob> {
  if (names.length === 0) return;
  const options = typeof where === "string" ? { cwd: where } : where;
  const lines: string[] = [];
  for (const name of names) lines.push(/[\r\n]/.test(name) ? await idOf(options, name) : name);
  const args = ["cat-file", "--batch", "--buffer"];
  const child = startGit(args, { ...options, input: pathToBytes(`${lines.join("\n")}\n`) });
  const exit = finished(child);
  const stream = byteStream(child.stdout, async () => gitFailure(args, await exit));
  try {
    for (const name of lines) {
      const [, type, size] = /^[0-9a-f]+ (\w+) (\d+)$/.exec(await stream.line()) ?? [];
      if (size === undefined) {
        if (!/^[0-9a-f]+$/.test(name)) yield undefined;
        else
          throw gitFailure(args, { status: 1, stderr: `object ${name} is missing. Run git fsck.` });
        continue;
      }
      const content = await readContent(stream, Number(size));
      await stream.take(1);
      yield type === "blob" ? content : undefined;
    }
  } finally {
    child.stdout.destroy();
    await exit;
  }
}

/** Before Git 2.38, `cat-file` cannot take a name that holds a line end. */
async function idOf(options: GitOptions, name: string): Promise<string> {
  const { stdout } = await tryGit(["rev-parse", "--quiet", "--verify", name], options);
  return linesOf(stdout)[0] ?? "^{missing}";
}

async function readContent(stream: ByteStream, size: number): Promise<Buffer> {
  const head = Buffer.allocUnsafe(size > LARGE ? SNIFF_LENGTH : size);
  await stream.take(head.length, head);
  if (head.length === size) return head;
  const content = isBinary(head) ? undefined : Buffer.concat([head], size);
  await stream.take(size - head.length, content?.subarray(head.length));
  return content ?? head;
}

interface ByteStream {
  line(): Promise<string>;
  /** Without a target, the bytes are dropped. */
  take(length: number, target?: Buffer): Promise<void>;
}

function byteStream(source: AsyncIterable<Buffer>, endedEarly: () => Promise<Error>): ByteStream {
  const chunks = source[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  async function nextChunk(): Promise<Buffer> {
    const next = await chunks.next();
    if (next.done) throw await endedEarly();
    return next.value;
  }
  return {
    async line() {
      while (!rest.includes(NEWLINE)) rest = Buffer.concat([rest, await nextChunk()]);
      const end = rest.indexOf(NEWLINE);
      const line = rest.toString("latin1", 0, end);
      rest = rest.subarray(end + 1);
      return line;
    },
    async take(length, target) {
      for (let done = 0; done < length;) {
        if (rest.length === 0) rest = await nextChunk();
        const part = Math.min(rest.length, length - done);
        if (target) rest.copy(target, done, 0, part);
        rest = rest.subarray(part);
        done += part;
      }
    },
  };
}
