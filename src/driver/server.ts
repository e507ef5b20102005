/**
 * Answers the wrapper's requests until there are no more. hooks/driver-node.sh starts this process,
 * and kills it when the calling Git ends or no request has come for a while.
 */
import { lstatSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf } from "../failure";
import { listVerified } from "../git/operation/verified";
import { readRequest, writeReply, type Reply, type Request } from "./protocol";
import { refine } from "./refine";
import { tuneForFileOf } from "./tuning";

const PIPE_NAME = /^mergeward-[\d-]+\.(?:requests|replies)$/;
/** A server that has no request for a few seconds ends, so pipes that lie unused this long have none. */
const ABANDONED_AFTER_MILLISECONDS = 60_000;

/** The supervisor takes a server that it has not heard from for some seconds to be stuck. */
const SIGN_OF_LIFE_MILLISECONDS = 1000;

/**
 * `pipes` is the start of the named pipes' paths. Without it, this process serves one call.
 * `isSoundMerge` is the check of pre-merge-commit.
 */
export function serve(pipes: string | undefined, isSoundMerge: () => Promise<boolean>): void {
  const supervisor = process.ppid;
  const runtime = runtimeStamp();
  let folder: string | undefined;
  let method = "";
  let hasSwept = false;
  let noteVerified: ReturnType<typeof listVerified> | undefined;

  // This signal does nothing to a process that does not ask for it.
  const showLife = (): unknown => pipes && process.kill(supervisor, "SIGURG");

  const answer = async (request: Request): Promise<Reply> => {
    // The short cut for clean merges knows nothing of Git's options.
    if (request.kind === "merge" && !request.gitsAlone) method = request.method;
    if (request.kind === "merge") tuneForFileOf(statSync(request.base).size);
    if (request.kind === "check" || request.kind === "merge") return refine(request);
    // A rebase may run `mergeward install` between two steps.
    if (request.folder !== folder || runtimeStamp() !== runtime) return { word: "refused" };
    if (request.kind === "commit") {
      const timer = setInterval(showLife, SIGN_OF_LIFE_MILLISECONDS);
      const isSound = await isSoundMerge().finally(() => clearInterval(timer));
      return { word: isSound ? "kept" : "flawed" };
    }
    // `copyFileSync` truncates its target, and ext4 then writes it to the disk at once.
    writeFileSync(request.original, readFileSync(request.lines));
    return { word: "ready", text: method };
  };

  const serveNext = async (): Promise<void> => {
    const request = readRequest();
    // The supervisor holds the pipe open, so it was killed, and could not clear up.
    if (!request && pipes)
      for (const end of [".requests", ".replies"]) rmSync(pipes + end, { force: true });
    if (!request) return;
    showLife();
    folder ??= request.folder;
    const reply = await answer(request).catch((error: unknown): Reply => ({
      word: "refused",
      text: messageOf(error),
    }));
    if (pipes && request.command === "merge") noteVerified ??= listVerified(request.gitDir);
    if (reply.verified) noteVerified?.(reply.verified);
    writeReply(reply);
    if (pipes) reply.afterwards?.();
    if (pipes && !hasSwept) sweep(dirname(pipes));
    hasSwept = true;
    // The parser's native memory is freed only between turns of the event loop.
    setImmediate(serveNext);
  };
  void serveNext();
}

function runtimeStamp(): string {
  const stamps = [__filename, join(__dirname, "../node-path")].map((file) => {
    const found = statSync(file, { throwIfNoEntry: false });
    return found && [found.ino, found.size, found.mtimeMs];
  });
  return JSON.stringify(stamps);
}

/** Deletes the pipes of servers that were killed along with all that could have cleared up. */
function sweep(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const found =
        PIPE_NAME.test(name) && lstatSync(join(folder, name), { throwIfNoEntry: false });
      if (!found || !found.isFIFO() || found.uid !== process.getuid?.()) continue;
      if (Date.now() - found.mtimeMs > ABANDONED_AFTER_MILLISECONDS)
        rmSync(join(folder, name), { force: true });
    }
  } catch {
    // A folder that cannot be listed keeps its two empty files.
  }
}
