/** The only code that knows ink. It lays out and styles a screen, and names the keys. */
import { Writable } from "node:stream";
import { Box, render, Text, useInput, type Key } from "ink";
import { memo, useRef, type ReactNode } from "react";
import type { Row, Screen } from "../draw/rows";
import { styleOf } from "./theme";

export interface View {
  /** Returns the rows of the screen, with their escape codes. */
  draw(screen: Screen): string[];
  unmount(): void;
}

const KEY_NAMES: readonly (readonly [keyof Key, string])[] = [
  ["upArrow", "up"],
  ["downArrow", "down"],
  ["leftArrow", "left"],
  ["rightArrow", "right"],
  ["pageUp", "page-up"],
  ["pageDown", "page-down"],
  ["home", "home"],
  ["end", "end"],
  ["return", "enter"],
  ["escape", "escape"],
];

const CHARACTER_NAMES: Readonly<Record<string, string>> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\x03": "interrupt",
  "\x0c": "resize",
  "\x1a": "suspend",
};

/** Keys that are typed quickly arrive together. */
function namesOf(input: string, key: Key): string[] {
  if (key.tab) return [key.shift ? "shift-tab" : "tab"];
  const named = KEY_NAMES.find(([flag]) => key[flag]);
  if (named) return [named[1]];
  if (key.meta || input.startsWith("[")) return [];
  const characters = key.ctrl ? String.fromCharCode(input.charCodeAt(0) & 0x1f) : input;
  return Array.from(characters, (character) => CHARACTER_NAMES[character] ?? character);
}

const Keyboard = memo(function Keyboard({ onKey }: { onKey(name: string): void }): null {
  const isPasting = useRef(false);
  useInput((input, key) => {
    if (input === "[200~" || input === "[201~") isPasting.current = input === "[200~";
    for (const name of namesOf(input, key))
      if (!isPasting.current || name === "interrupt") onKey(name);
  });
  return null;
});

function Line({ row }: { row: Row }): ReactNode {
  return (
    <Box height={1} flexShrink={0}>
      <Text wrap="truncate-end">
        {row.map((piece, at) => (
          <Text key={at} {...styleOf(piece)}>
            {piece.text}
          </Text>
        ))}
      </Text>
    </Box>
  );
}

function Page({ screen }: { screen: Screen }): ReactNode {
  return (
    <Box
      flexDirection="column"
      width={screen.size.columns}
      height={screen.size.rows}
      overflow="hidden"
    >
      {screen.bands.map((band, at) => (
        <Box key={at} flexShrink={0}>
          {band.map(({ width, rows }, column) => (
            <Box key={column} flexDirection="column" flexShrink={0} width={width}>
              {rows.map((row, line) => (
                <Line key={line} row={row} />
              ))}
            </Box>
          ))}
        </Box>
      ))}
    </Box>
  );
}

/**
 * ink's own way of painting does not suit a full screen: it erases the scrollback, and paints
 * nothing where CI is set. In `debug` mode it hands over each whole frame at once.
 */
export function mount(onKey: (name: string) => void): View {
  let frame = "";
  const frames = Object.assign(new Writable(), {
    columns: 80,
    write(text: string): boolean {
      frame = text;
      return true;
    },
  });
  const tree = (screen?: Screen): ReactNode => (
    <>
      <Keyboard onKey={onKey} />
      {screen && <Page screen={screen} />}
    </>
  );
  const app = render(tree(), {
    stdout: frames as unknown as NodeJS.WriteStream,
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
    isScreenReaderEnabled: false,
  });
  return {
    draw(screen) {
      frames.columns = screen.size.columns;
      app.rerender(tree(screen));
      return frame.split("\n");
    },
    unmount: () => app.unmount(),
  };
}
