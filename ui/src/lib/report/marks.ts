// Where a mark belongs among a submission's files.

import type { Api } from '../api/types';

/** The name of the file that a mark is about, if the submission has several. */
export const fileOf = ({ files }: Api['SubmissionDetail'], { lines }: Api['MarkView']) =>
  lines && files.length > 1 ? files[lines.file ?? 0]?.name : undefined;
