// A package registry on loopback. It runs in a thread, so a test may wait for a process that calls it.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { gzipSync } from "node:zlib";

/**
 * Serves a package for each manifest. Those with `late: true` are published by `publishLate()`,
 * which lets a test lock a version that is no longer the newest.
 */
export async function startRegistry(manifests, port = 0) {
  const published = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(import.meta.filename, { workerData: { manifests, published, port } });
  const [url] = await once(worker, "message");
  return {
    url,
    publishLate: () => void Atomics.store(published, 0, 1),
    stop: () => worker.terminate(),
  };
}

function tarball(manifest) {
  const content = Buffer.from(JSON.stringify(manifest));
  const header = Buffer.alloc(512);
  const octal = (value, width) => value.toString(8).padStart(width - 1, "0");
  header.write("package/package.json");
  header.write(`0000644\0${"0000000\0".repeat(2)}${octal(content.length, 12)}\0`, 100);
  header.write(`${octal(1e9, 12)}\0${" ".repeat(8)}0`, 136);
  header.write("ustar\x0000", 257);
  const checksum = header.reduce((sum, byte) => sum + byte);
  header.write(`${octal(checksum, 7)}\0`, 148);
  return gzipSync(Buffer.concat([header, content, Buffer.alloc(1536 - (content.length % 512))]));
}

function serve({ manifests, published, port }) {
  const packages = manifests.map(({ late, ...manifest }) => ({
    late,
    manifest,
    path: `/${manifest.name}/-/${manifest.name.split("/").at(-1)}-${manifest.version}.tgz`,
    content: tarball(manifest),
  }));
  const url = () => `http://127.0.0.1:${server.address().port}`;
  const describe = ({ manifest, path, content }) => ({
    ...manifest,
    dist: {
      tarball: url() + path,
      shasum: createHash("sha1").update(content).digest("hex"),
      integrity: `sha512-${createHash("sha512").update(content).digest("base64")}`,
    },
  });
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url);
    const file = packages.find((one) => one.path === path);
    if (file) return response.end(file.content);
    const versions = packages
      .filter(({ manifest, late }) => `/${manifest.name}` === path && (!late || published[0]))
      .map(describe);
    response.writeHead(versions[0] ? 200 : 404, { "content-type": "application/json" });
    response.end(
      JSON.stringify({
        name: path.slice(1),
        "dist-tags": { latest: versions.at(-1)?.version },
        versions: Object.fromEntries(versions.map((one) => [one.version, one])),
        time: Object.fromEntries(versions.map((one) => [one.version, "2020-01-01T00:00:00.000Z"])),
      }),
    );
  });
  server.listen(port, "127.0.0.1", () => parentPort.postMessage(url()));
}

if (!isMainThread && workerData?.manifests) serve(workerData);
