// A test as the editor holds it.

import type { Api } from '$lib/api/types';
import { storeText, typedTextOf } from './blobs';

/**
 * A test's input or answer: its text, or a stored file. A file has a name if the user has chosen
 * it, and none if it is the test's own and too long to edit.
 */
export type TestData = string | [blob: Api['BlobId'], name: string];

export interface EditedTest {
  name: string;
  input: TestData;
  answer: TestData;
  is_sample: boolean;
  submitted_output: Api['SubmittedOutput'];
}

export interface LoadedTest {
  view: Api['ContentView'];
  index: number;
  test: EditedTest;
}

export const EMPTY_TEST: EditedTest = {
  name: '',
  input: '',
  answer: '',
  is_sample: false,
  submitted_output: 'never',
};

async function loadData(blob: Api['BlobId']): Promise<TestData> {
  const { text, is_cut } = await typedTextOf(blob);
  return is_cut ? [blob, ''] : text;
}

export async function loadTest(
  view: Api['ContentView'],
  test: Api['ProblemTest'],
): Promise<LoadedTest> {
  const { name, is_sample, submitted_output = 'never' } = test;
  const [input, answer] = await Promise.all([loadData(test.input), loadData(test.answer)]);
  const index = view.content.tests.indexOf(test);
  return { view, index, test: { name, input, answer, is_sample, submitted_output } };
}

export const storeData = async (data: TestData): Promise<Api['BlobId']> =>
  typeof data === 'string' ? storeText(data) : data[0];
