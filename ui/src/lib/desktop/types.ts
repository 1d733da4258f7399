// What the desktop shell's commands take and give. Each mirrors a type in `src-tauri`.

import type { Api } from '../api/types';

export type Origin =
  { kind: 'backup'; made: number | null } | { kind: 'duplicate'; of: string } | { kind: 'standby' };

export interface RecentEvent {
  name: string;
  folder: string;
  opened: number;
  origin: Origin | null;
  submissions: number | null;
}

export interface Library {
  recent: RecentEvent[];
  /** Where a new event goes unless the user chooses. */
  place: string;
}

export type DocumentAction =
  { kind: 'rename' | 'duplicate'; name: string } | { kind: 'forget' | 'trash' };

/** An earlier event that a new one is set up like. */
export interface EventTemplate {
  folder: string;
  keepsTeams: boolean;
  keepsProblems: boolean;
}

export type EventToOpen =
  | { kind: 'folder' | 'what_is_left' | 'backup' | 'standby_copy'; folder: string }
  | {
      kind: 'new';
      name: string;
      place: string;
      template?: EventTemplate;
      contest_kind?: Api['ContestKind'];
    }
  | { kind: 'demo'; simulate: boolean };

export interface BackupSummary {
  folder: string;
  name: string | null;
  made: number | null;
  submissions: number | null;
}

/** What the user must decide before an event opens. */
export type Obstacle =
  | {
      kind: 'damage';
      folder: string;
      message: string;
      /** The newest sound backup. */
      backup: string | null;
      /** It can be opened without what it has lost. */
      is_acceptable: boolean;
    }
  | { kind: 'backups'; backups: BackupSummary[] }
  | { kind: 'standby_copy'; folder: string }
  | {
      kind: 'port';
      event: EventToOpen;
      address: string;
      cause: 'taken' | 'forbidden' | 'elsewhere';
      suggested: string;
    };

type Progress =
  | { phase: 'starting' }
  | { phase: 'waiting'; cause: string }
  | { phase: 'stopped'; fault: string | null };

export type RunnerProgress =
  | Progress
  | {
      phase: 'judging';
      host: string;
      name: string;
      slots: number;
      languages: Record<string, string>;
    };

export type StandbyProgress =
  Progress | { phase: 'copying' | 'in_step' | 'lagging' } | { phase: 'unapproved'; check: string };

export interface JoinReport {
  runner: RunnerProgress;
  standby: StandbyProgress | null;
  may_sleep: boolean;
  /** The folder of a whole copy, from which this machine can take over. */
  copy: string | null;
}
