import { wholeList } from '#test/support/paging.js';

export async function readBooks(club) {
  return {
    entries: await wholeList(club, '/journal'),
    deposits: await wholeList(club, '/deposits'),
    programs: (await club.must('GET', '/reports/programs')).data,
    overview: await club.must('GET', '/overview'),
  };
}
