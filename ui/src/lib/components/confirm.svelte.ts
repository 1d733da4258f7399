export interface Question {
  title: string;
  /** What will change. */
  body: string;
  action: string;
  danger?: boolean;
}

export const asked: { current?: Question & { run: () => unknown } } = $state({});

/** Asks in a dialog, and runs `run` if the answer is yes. */
export function confirmThen(question: Question, run: () => unknown): void {
  asked.current = { ...question, run };
}
