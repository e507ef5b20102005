/** Names that have a meaning although the file does not declare them. */
import { mentions } from "./names";

/**
 * What projects import or define for old runtimes, and new ones have built in. Not `Request`, `Map`,
 * `crypto` and their like: an import of that name is usually another thing than the global.
 */
const BUILT_IN = new Set(
  `Promise Symbol Reflect WeakMap WeakSet globalThis process Buffer console performance URL
  URLSearchParams TextEncoder TextDecoder fetch Blob FormData AbortController AbortSignal
  ReadableStream WritableStream TransformStream structuredClone queueMicrotask atob btoa
  defineProps defineEmits defineExpose withDefaults
  Awaited Exclude Extract NoInfer NonNullable Omit Parameters Partial Required ReturnType`.split(
    /\s+/,
  ),
);

export function isBuiltIn(name: string): boolean {
  return BUILT_IN.has(name);
}

/** By a linter's comment, such as `/* global $ *\/`. */
export function isDeclaredGlobal(name: string, text: string): boolean {
  return [...text.matchAll(/\/\*\s*globals?\s([^]*?)\*\//g)].some(([, names]) =>
    mentions(names!, name),
  );
}
