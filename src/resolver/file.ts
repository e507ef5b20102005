/** What the resolver knows about a conflicted file. */
import type { MarkedConflict } from "../conflict/hunks";
import type { Side, Sides } from "../conflict/sides";
import type { Operation } from "../git/operation";
import type { Stages } from "../git/unmerged";
import type { TextFormat } from "../text/encoding";
import type { LineEnd } from "../text/lines";

/** A repository, or a folder outside any. */
export interface Place {
  readonly root: string;
  /** `undefined` outside a repository. */
  readonly operation: Operation | undefined;
}

export interface Target {
  readonly place: Place;
  /** Relative to the root. */
  readonly path: string;
  /** Relative to the current folder. */
  readonly shown: string;
  /** The user named this very file, and not just a folder above it. */
  readonly named: boolean;
  /** The settings ignore the file, or turn the rule against markers off. */
  readonly allowsMarkers: boolean;
  /** Only for a path that Git has as unmerged. */
  readonly stages: Stages | undefined;
}

export interface Conflict extends MarkedConflict {
  /** Lines that both sides put directly above and below, which Git moved out of the markers. */
  readonly shared?: { readonly above: string; readonly below: string };
  /** It was committed, so it has nothing to do with the merge that is going on. */
  readonly inherited: boolean;
}

/** Something in a result that the user should see before it is staged. */
export interface Problem {
  readonly kind: "marker" | "hashbang" | "syntax";
  readonly line: number;
  readonly message: string;
}

/** What is needed to find the conflicts in a file's content. */
export interface Background {
  readonly target: Target;
  readonly markerSize: number;
  /** The index's three versions, in the form of the file on disk. */
  readonly versions: Sides<Uint8Array> | undefined;
  /** Tells a quoted or allowed block that is an example from one that a merge has put there. */
  readonly isExample: (block: string, quoted: boolean) => boolean;
  /** Whether a committed version of the file has this text. */
  readonly isCommitted: (text: string) => boolean;
}

/** Invariant: `between[0]`, `conflicts[0].text`, `between[1]` and so on make up the text. */
export interface TextFile extends Background {
  readonly kind: "text";
  /** What the disk held when it was read. The text differs if the sides were merged afresh. */
  readonly onDisk: Uint8Array | undefined;
  readonly format: TextFormat;
  readonly lineEnd: LineEnd;
  readonly conflicts: readonly Conflict[];
  readonly between: readonly string[];
  /** Markers that form no block, so that there are no sides to choose from. */
  readonly malformed: readonly Problem[];
}

export type WholeReason = "one-sided" | "binary" | "symlink" | "submodule" | "unmarked" | "missing";

/** A conflict without markers: one side's file is taken as a whole. */
export interface WholeFile {
  readonly kind: "whole";
  readonly target: Target;
  readonly stages: Stages;
  readonly reason: WholeReason;
  /** A file's content, or a symlink's target. */
  readonly onDisk: Uint8Array | undefined;
  /** What is on disk is in no commit, so that Git could not bring it back. */
  readonly edited: boolean;
  readonly contents: Sides<Uint8Array | undefined>;
  readonly background: Background;
  /** The same conflict with its markers put back, where the sides can be merged by lines. */
  readonly remerged: TextFile | undefined;
}

/** `disk` keeps the file as it stands. */
export type WholeChoice = Side | "disk";

export type ConflictedFile = TextFile | WholeFile;
