// Asking the user to confirm an action.

export interface Question {
  title: string;
  /** What will change. */
  body: string;
  action: string;
  danger?: boolean;
}

export const confirmation: { current?: Question & { run: () => unknown } } = $state({});

/** Asks in a dialog, and runs `run` if the answer is yes. */
export function confirmThen(question: Question, run: () => unknown): void {
  confirmation.current = { ...question, run };
}
