/** What an action may ask of the terminal. */
export interface Host {
  /** Gives the terminal to another program while `use` runs. */
  lend(use: () => void): void;
  /** For what the user must still see when the screen is gone. */
  remember(message: string): void;
  /** Shows at once what is going on, for an action that takes a while. */
  announce(text: string): void;
  /** Until the action ends, Esc and Ctrl-C abort this signal. */
  stopSignal(): AbortSignal;
}
