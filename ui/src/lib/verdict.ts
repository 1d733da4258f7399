// The colour and icon of each verdict.

import type { Api } from './api/types';
import type { Icon, Tone } from './design/tone';
import {
  Ban,
  Check,
  Contrast,
  MemoryStick,
  Pilcrow,
  ScrollText,
  Timer,
  TriangleAlert,
  Wrench,
  X,
  Zap,
} from './icons';

export type Verdict = Api['Verdict'];

/** Verdicts differ by icon too, for people who cannot tell the colours apart. */
export const verdictLooks: Record<Verdict, { tone: Tone; icon: Icon }> = {
  AC: { tone: 'good', icon: Check },
  PA: { tone: 'warn', icon: Contrast },
  PE: { tone: 'bad', icon: Pilcrow },
  WA: { tone: 'bad', icon: X },
  TLE: { tone: 'bad', icon: Timer },
  OLE: { tone: 'bad', icon: ScrollText },
  MLE: { tone: 'bad', icon: MemoryStick },
  RTE: { tone: 'bad', icon: Zap },
  RFE: { tone: 'bad', icon: Ban },
  CE: { tone: 'warn', icon: Wrench },
  JE: { tone: 'accent', icon: TriangleAlert },
  VE: { tone: 'accent', icon: TriangleAlert },
};

export const VERDICTS = Object.keys(verdictLooks) as Verdict[];
