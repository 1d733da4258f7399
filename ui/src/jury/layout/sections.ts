// The console's sections: the page, icon and required role of each.

import type { Component } from 'svelte';
import type { Api } from '$lib/api/types';
import type { Icon } from '$lib/design/tone';
import {
  Activity,
  Balloon,
  BookOpen,
  ChartColumn,
  Copy,
  FolderOpen,
  GitCompare,
  Hourglass,
  Inbox,
  LayoutDashboard,
  ListOrdered,
  Medal,
  MessagesSquare,
  Printer,
  RefreshCw,
  Scale,
  ScrollText,
  Server,
  Settings,
  Sigma,
  SlidersHorizontal,
  Stethoscope,
  Trophy,
  Users,
} from '$lib/icons';
import Appeals from '../assessment/Appeals.svelte';
import Board from '../board/Board.svelte';
import Booklet from '../booklet/Booklet.svelte';
import Clarifications from '../clarifications/Clarifications.svelte';
import Collect from '../collect/Collect.svelte';
import Balloons from '../deliveries/Balloons.svelte';
import Printout from '../deliveries/Printout.svelte';
import Printouts from '../deliveries/Printouts.svelte';
import Audit from '../event/Audit.svelte';
import Doctor from '../event/Doctor.svelte';
import EventSettings from '../event/EventSettings.svelte';
import Certificates from '../handouts/Certificates.svelte';
import Sheets from '../handouts/Sheets.svelte';
import Judging from '../judging/Judging.svelte';
import OtherMachines from '../machines/OtherMachines.svelte';
import Overview from '../overview/Overview.svelte';
import Problem from '../problem/Problem.svelte';
import Problems from '../problems/Problems.svelte';
import Awards from '../rankings/Awards.svelte';
import Ranking from '../rankings/Ranking.svelte';
import Rankings from '../rankings/Rankings.svelte';
import Rejudge from '../rejudges/Rejudge.svelte';
import Rejudges from '../rejudges/Rejudges.svelte';
import Comparison from '../results/Comparison.svelte';
import Results from '../results/Results.svelte';
import Similarity from '../results/Similarity.svelte';
import Statistics from '../results/Statistics.svelte';
import ContestSettings from '../settings/ContestSettings.svelte';
import Shadow from '../shadow/Shadow.svelte';
import Sittings from '../sittings/Sittings.svelte';
import Submission from '../submissions/Submission.svelte';
import Submissions from '../submissions/Submissions.svelte';
import Slips from '../teams/Slips.svelte';
import Teams from '../teams/Teams.svelte';
import type { Feature } from '../kinds';
import type { common } from '../text';

export interface Section {
  id: keyof typeof common.sections;
  group: keyof typeof common.groups;
  icon: Icon;
  /** The lowest role that may see the section. */
  role: Api['Role'];
  page: Component;
  /** The page of one item in the section, such as one submission. */
  item?: Component<{ id: string }>;
  /** The section that leads to this one, which the sidebar then does not list. */
  under?: Section['id'];
  /** The sidebar lists the section only for the kinds of contest that need this. */
  feature?: Feature;
}

const sections: Section[] = [
  { id: 'overview', group: 'run', icon: LayoutDashboard, role: 'judge', page: Overview },
  {
    id: 'submissions',
    group: 'run',
    icon: Inbox,
    role: 'judge',
    page: Submissions,
    item: Submission,
  },
  { id: 'scoreboard', group: 'run', icon: ListOrdered, role: 'judge', page: Board },
  { id: 'clarifications', group: 'run', icon: MessagesSquare, role: 'judge', page: Clarifications },
  {
    id: 'sittings',
    group: 'run',
    icon: Hourglass,
    role: 'judge',
    page: Sittings,
    feature: 'sittings',
  },
  { id: 'judging', group: 'run', icon: Activity, role: 'judge', page: Judging },
  { id: 'rejudges', group: 'run', icon: RefreshCw, role: 'judge', page: Rejudges, item: Rejudge },
  { id: 'shadow', group: 'run', icon: Copy, role: 'judge', page: Shadow, feature: 'shadow' },
  {
    id: 'balloons',
    group: 'run',
    icon: Balloon,
    role: 'staff',
    page: Balloons,
    feature: 'balloons',
  },
  {
    id: 'printing',
    group: 'run',
    icon: Printer,
    role: 'staff',
    page: Printouts,
    item: Printout,
    feature: 'printing',
  },
  {
    id: 'problems',
    group: 'prepare',
    icon: BookOpen,
    role: 'judge',
    page: Problems,
    item: Problem,
  },
  {
    id: 'booklet',
    group: 'prepare',
    icon: Printer,
    role: 'judge',
    page: Booklet,
    item: Booklet,
    under: 'problems',
  },
  { id: 'teams', group: 'prepare', icon: Users, role: 'judge', page: Teams, item: Slips },
  {
    id: 'settings',
    group: 'prepare',
    icon: SlidersHorizontal,
    role: 'admin',
    page: ContestSettings,
  },
  {
    id: 'collect',
    group: 'after',
    icon: FolderOpen,
    role: 'judge',
    page: Collect,
    feature: 'collecting',
  },
  { id: 'results', group: 'after', icon: Trophy, role: 'judge', page: Results },
  { id: 'awards', group: 'after', icon: Medal, role: 'judge', page: Awards, under: 'results' },
  { id: 'sheets', group: 'after', icon: Printer, role: 'judge', page: Sheets, under: 'results' },
  {
    id: 'certificates',
    group: 'after',
    icon: Medal,
    role: 'judge',
    page: Certificates,
    item: Certificates,
    under: 'results',
  },
  { id: 'appeals', group: 'after', icon: Scale, role: 'judge', page: Appeals, feature: 'appeals' },
  {
    id: 'rankings',
    group: 'after',
    icon: Sigma,
    role: 'judge',
    page: Rankings,
    item: Ranking,
    feature: 'rankings',
  },
  { id: 'statistics', group: 'after', icon: ChartColumn, role: 'judge', page: Statistics },
  {
    id: 'similarity',
    group: 'after',
    icon: GitCompare,
    role: 'judge',
    page: Similarity,
    item: Comparison,
    feature: 'similarity',
  },
  {
    id: 'machines',
    group: 'event',
    icon: Server,
    role: 'judge',
    page: OtherMachines,
    feature: 'moreMachines',
  },
  { id: 'doctor', group: 'event', icon: Stethoscope, role: 'judge', page: Doctor },
  { id: 'event', group: 'event', icon: Settings, role: 'admin', page: EventSettings },
  { id: 'audit', group: 'event', icon: ScrollText, role: 'judge', page: Audit },
];

const ROLES: Api['Role'][] = ['team', 'staff', 'judge', 'admin'];

export function sectionsFor(role: Api['Role']): Section[] {
  return sections.filter((it) => ROLES.indexOf(it.role) <= ROLES.indexOf(role));
}
