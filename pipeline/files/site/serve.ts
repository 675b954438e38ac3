import { once } from "node:events";
import { createServer, type Server } from "node:http";
import sirv from "sirv";
import { errorCode, InputError } from "../../errors.ts";
import { mediaType } from "../runs/layout.ts";

/** /, or /a/b/ with both slashes. */
export function normalizeBase(base: string): string {
  const segments = base.split("/").filter(Boolean);
  if (segments.some((segment) => !/^[\w~-][\w.~-]*$/.test(segment)))
    throw new InputError(`--base ${base}: give a path of letters, digits, dots and dashes, such as /queens`);
  return `/${segments.map((segment) => `${segment}/`).join("")}`;
}

/** Serves a folder under a base path, on loopback only. Port 0 takes any free one. */
export function serveFolder(folder: string, base: string, port: number): Promise<Server> {
  const files = sirv(folder, {
    dev: true,
    setHeaders(response, path) {
      if (/\.(tex|dat)$/.test(path)) response.setHeader("content-type", `${mediaType(path)}; charset=utf-8`);
    },
  });
  const server = createServer((request, response) => {
    const url = request.url ?? "/";
    if (url.startsWith(base)) {
      request.url = url.slice(base.length - 1);
      files(request, response);
    } else if (url === "/" || `${url}/` === base) response.writeHead(302, { location: base }).end();
    else response.writeHead(404).end("Not found");
  });
  return listen(server, port);
}

async function listen(server: Server, port: number): Promise<Server> {
  await once(server.listen(port, "127.0.0.1"), "listening").catch((error) => {
    throw new InputError(`cannot listen on port ${port} (${errorCode(error)}); choose another with --port`);
  });
  return server;
}

/** Fails now, and not after the site is built. */
export async function requireFreePort(port: number): Promise<void> {
  await once((await listen(createServer(), port)).close(), "close");
}
