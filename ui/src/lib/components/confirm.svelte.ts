// Asking the user to confirm an action.

export interface Question {
  title: string;
  /** What will change. */
  body: string;
  action: string;
  danger?: boolean;
}

interface Asked extends Question {
  run: () => unknown;
  onclose?: () => void;
}

export const confirmation: { current?: Asked } = $state({});

/** The user has answered no. Forms and buttons show no error for it. */
export class Cancelled extends Error {}

/** Asks in a dialog, and runs `run` if the answer is yes. */
export function confirmThen(question: Question, run: () => unknown): void {
  confirmation.current = { ...question, run };
}

/** Asks in the middle of a save. A no throws `Cancelled`, so the form stays as it is. */
export function confirmOrCancel(question: Question): Promise<void> {
  return new Promise((resolve, reject) => {
    let isConfirmed = false;
    confirmation.current = {
      ...question,
      run: () => (isConfirmed = true),
      onclose: () => (isConfirmed ? resolve() : reject(new Cancelled())),
    };
  });
}
